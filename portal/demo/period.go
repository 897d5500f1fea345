package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"time"
)

// period is the latest of Count periods.
type period struct {
	Count    int
	Name     string
	ClosesAt time.Time `db:"closes_at"`
	Open     bool
}

func (d *demo) lastPeriod(ctx context.Context) (last period, err error) {
	err = d.world.DB.GetContext(ctx, &last, `
		SELECT count(*) OVER (), name, closes_at, closes_at > clock_timestamp() AS open
		FROM windows WHERE kind = 'period' ORDER BY opens_at DESC LIMIT 1`)
	if errors.Is(err, sql.ErrNoRows) {
		err = nil
	}
	return last, err
}

// openPeriod and endPeriod do nothing the second time, so that a double click is harmless.
func (d *demo) openPeriod(ctx context.Context) error {
	last, err := d.lastPeriod(ctx)
	if err != nil || last.Open {
		return err
	}
	return d.world.OpenPeriod(ctx, fmt.Sprint("demo-", last.Count+1), "--admit-unassisted")
}

func (d *demo) endPeriod(ctx context.Context) error {
	last, err := d.lastPeriod(ctx)
	if err != nil || !last.Open {
		return err
	}
	// The time for which the demo was switched off must not hold the seal.
	if err := d.world.Do(ctx, "portal", "period", "release", last.Name); err != nil {
		return err
	}
	if err := d.world.Do(ctx, "portal", "period", "end", last.Name); err != nil {
		return err
	}
	// The running worker does the rest. Wait for it, so that the next page shows the outcome.
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		var published bool
		err := d.world.DB.GetContext(ctx, &published, `
			SELECT EXISTS (SELECT FROM windows JOIN seals ON seals.id = seal_id WHERE name = $1 AND published_in IS NOT NULL)`, last.Name)
		if err != nil || published {
			return err
		}
	}
	return fmt.Errorf("the worker has published no block list after a minute: see %s", filepath.Join(d.dir, "programs.log"))
}
