package consent

import (
	"context"
	"fmt"

	"pregresso/shared/postgres"

	"github.com/jmoiron/sqlx"
)

// Three kinds of advisory lock, all held until the transaction ends, and taken in this order:
//
//	(1, hash of a code)  a person, by whoever records their decision
//	(2, 0)               the sealers' mutex, by whatever changes outcomes or moves an end date
//	window_lock()        a window: shared by its writers, exclusive to whatever ends or moves it
//
// Each is taken in a statement of its own, since a statement's snapshot predates its locks.

// asSealer runs work in a transaction that holds the sealers' mutex.
func (r *Register) asSealer(ctx context.Context, work func(*sqlx.Tx) error) error {
	return r.db.InTx(ctx, func(tx *sqlx.Tx) error {
		// A seal fills tables that the statistics call empty, and would scan them for every batch.
		// It must also be durable: one made again after a crash would notify under new message ids.
		_, err := tx.ExecContext(ctx, `SET LOCAL enable_seqscan = off; `+postgres.Durable+`; SELECT pg_advisory_xact_lock(2, 0)`)
		if err != nil {
			return fmt.Errorf("wait for other seals: %w", err)
		}
		return work(tx)
	})
}

// lockPeriod waits for the decisions under way in a period, and keeps new ones out.
func lockPeriod(ctx context.Context, tx *sqlx.Tx, id int64) error {
	if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock(window_lock($1, NULL))`, id); err != nil {
		return fmt.Errorf("wait for a period's writers: %w", err)
	}
	return nil
}

// lockPersonal does the same for the personal windows that close at the instants in $1, in that order.
const lockPersonal = `SELECT pg_advisory_xact_lock(window_lock(NULL, closes)) FROM unnest($1::timestamptz[]) closes`
