package tally

import (
	"context"
	"database/sql"
	"fmt"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// Delivery counts a region's notifications, less those that a revocation cancelled.
type Delivery struct{ Acknowledged, Waiting, Parked int64 }

// Deliveries counts the outbox for one region or, given "", for all. It leaves out a region with no
// messages. It reads totals that triggers keep, so it takes no longer for millions than for a few.
func Deliveries(ctx context.Context, db *postgres.DB, region ident.Region) (map[ident.Region]Delivery, error) {
	if err := foldDeliveries(ctx, db); err != nil {
		return nil, err
	}
	all := map[ident.Region]Delivery{}
	err := postgres.Each(ctx, db, func(rows *sql.Rows) error {
		var to ident.Region
		var d Delivery
		err := rows.Scan(&to, &d.Acknowledged, &d.Waiting, &d.Parked)
		all[to] = d
		return err
	}, `SELECT region, coalesce(sum(total) FILTER (WHERE state = 'acknowledged'), 0),
			coalesce(sum(total) FILTER (WHERE state = 'waiting'), 0), coalesce(sum(total) FILTER (WHERE state = 'parked'), 0)
		FROM outbox_totals WHERE state IS NOT NULL AND $1 IN ('', region) GROUP BY region HAVING sum(total) <> 0`, region)
	if err != nil {
		return nil, fmt.Errorf("count notifications: %w", err)
	}
	return all, nil
}

func foldDeliveries(ctx context.Context, db *postgres.DB) error {
	if _, err := db.ExecContext(ctx, `SELECT fold_outbox_totals()`); err != nil {
		return fmt.Errorf("add up the outbox's totals: %w", err)
	}
	return nil
}
