package postgres

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrUnconfirmed means that what was read or written might not outlive the database's machine.
var ErrUnconfirmed = errors.New("the synchronous standby has not confirmed the latest commits")

const confirmPatience = 5 * time.Second

// marker commits a few bytes of write-ahead log, if commits wait for a standby. The log is one
// sequence, so a standby that has the marker has all before it. It needs no table and no privilege.
const marker = `SELECT ` + serverIdentity + `, (` + Durable + `),
	CASE WHEN current_setting('synchronous_standby_names') = '' OR current_setting('synchronous_commit') = 'local' THEN false
	ELSE pg_logical_emit_message(true, 'pregresso', '') IS NOT NULL END`

// confirmation is a marker that was committed in full.
type confirmation struct {
	server     string
	replicated bool
	began      time.Time
	incidents  int64
}

// Confirm returns once all that the caller has read or written is as durable as the server is
// configured to make it. Reading a row does not prove that: a commit whose wait for a standby was
// cut short succeeds, and everyone sees it. With no synchronous standby it costs one query a second.
func (db *DB) Confirm(ctx context.Context) error {
	arrived, server := time.Now(), db.connector.server.Load()
	last := db.confirmed.Load()
	if last != nil && !last.replicated && last.incidents == db.incidents() {
		// One caller asks again early, so that the others need not wait for it.
		if age := arrived.Sub(last.began); age < Recheck/2 || age < Recheck && len(db.confirming) > 0 {
			return nil
		}
	}
	ctx, cancel := context.WithTimeout(ctx, confirmPatience)
	defer cancel()
	// Callers take turns, and one marker serves all who came before it began.
	select {
	case db.confirming <- struct{}{}:
		defer func() { <-db.confirming }()
	case <-ctx.Done():
		return fmt.Errorf("%w: %w", ErrUnconfirmed, ctx.Err())
	}
	if last = db.confirmed.Load(); last == nil || last.began.Before(arrived) {
		var err error
		if last, err = db.mark(ctx); err != nil {
			return err
		}
		db.confirmed.Store(last)
	}
	if server != nil && server != last.server {
		return fmt.Errorf("%w: another server has taken over", ErrUnconfirmed)
	}
	return nil
}

// mark commits markers until no wait was cut short meanwhile, as that may have been its own.
func (db *DB) mark(ctx context.Context) (*confirmation, error) {
	for ctx.Err() == nil {
		next := &confirmation{began: time.Now(), incidents: db.incidents()}
		unconfirmed := db.connector.unconfirmed.Load()
		err := db.QueryRowContext(ctx, marker).Scan(&next.server, new(any), &next.replicated)
		if db.connector.unconfirmed.Load() != unconfirmed || ctx.Err() != nil {
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("confirm the latest commits: %w", err)
		}
		return next, nil
	}
	return nil, ErrUnconfirmed
}

// incidents counts the events after which what is known of the server's standbys may be outdated.
func (db *DB) incidents() int64 { return db.connector.unconfirmed.Load() + db.connector.broken.Load() }

// Ready fails unless a decision could be recorded now.
func (db *DB) Ready(ctx context.Context) error {
	var readOnly bool
	if err := db.GetContext(ctx, &readOnly, `SELECT current_setting('transaction_read_only')::boolean`); err != nil {
		return err
	}
	if readOnly {
		return errors.New("the database accepts no writes")
	}
	return db.Confirm(ctx)
}
