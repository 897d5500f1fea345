// Package heartbeat leaves in the database a record of when the portals and the workers were at
// work. A period in whose last day the portals left too long a gap is not sealed.
package heartbeat

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"pregresso/shared/postgres"
)

// Program is who leaves a heartbeat.
type Program string

// The gate only reads, and leaves none.
const (
	Portal Program = "portal"
	Worker Program = "worker"
)

const (
	// interval is also how long the view holds takes a beat to vouch for.
	interval = time.Second
	// patience bounds a beat: a portal that is slower than this is as good as down.
	patience = 4 * time.Second
)

// Keep beats until ctx ends, but only while able, if it is given, finds nothing wrong.
func Keep(ctx context.Context, db *postgres.DB, program Program, able func(context.Context) error) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	var stretch int64
	for failing := false; ; {
		var err error
		stretch, err = beat(ctx, db, program, stretch, able)
		switch {
		case ctx.Err() != nil:
			return
		case err != nil && !failing:
			slog.Warn("the heartbeat has stopped", "error", err)
		case err == nil && failing:
			slog.Info("the heartbeat is back")
		}
		failing = err != nil
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

// Leave is the one beat of a program that does not stay.
func Leave(ctx context.Context, db *postgres.DB, program Program) error {
	_, err := db.ExecContext(ctx, `SELECT leave_heartbeat($1, NULL)`, program)
	return err
}

// beat returns the stretch that the next beat may prolong, which after a failure is none.
func beat(ctx context.Context, db *postgres.DB, program Program, stretch int64, able func(context.Context) error) (int64, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if able != nil {
		if err := able(ctx); err != nil {
			return 0, err
		}
	}
	if err := db.GetContext(ctx, &stretch, `SELECT leave_heartbeat($1, $2)`, program, stretch); err != nil {
		return 0, fmt.Errorf("write to the database: %w", err)
	}
	return stretch, nil
}

// Silences is how long ago each program was last seen. It lacks one that never was.
func Silences(ctx context.Context, db *postgres.DB) (map[Program]time.Duration, error) {
	var rows []struct {
		Program Program
		Seconds float64
	}
	err := db.SelectContext(ctx, &rows, `SELECT program, extract(epoch FROM now() - max(seen_at)) AS seconds
		FROM heartbeats WHERE program = 'worker' OR seen_at > started_at GROUP BY program`)
	if err != nil {
		return nil, fmt.Errorf("read the heartbeats: %w", err)
	}
	silences := map[Program]time.Duration{}
	for _, row := range rows {
		silences[row.Program] = max(0, time.Duration(row.Seconds*float64(time.Second)))
	}
	return silences, nil
}
