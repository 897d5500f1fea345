package tally

import (
	"context"
	"errors"
	"fmt"
	"time"

	"pregresso/shared/postgres"
)

const (
	rollUpEvery = 10 * time.Second
	rollUpBatch = 20_000
)

// RollUp adds every committed decision to the totals. Any number of processes may call it.
func RollUp(ctx context.Context, db *postgres.DB) error {
	for counted := rollUpBatch; counted == rollUpBatch; {
		if err := db.GetContext(ctx, &counted, `SELECT roll_up($1)`, rollUpBatch); err != nil {
			return fmt.Errorf("roll up the register: %w", err)
		}
	}
	return nil
}

// KeepRollingUp runs until ctx ends, so that a report never has much to catch up on.
func KeepRollingUp(ctx context.Context, db *postgres.DB) {
	repeat(ctx, rollUpEvery, "the report's totals are falling behind", func() error {
		return errors.Join(RollUp(ctx, db), foldDeliveries(ctx, db))
	})
}
