// Package tally keeps the figures of the monitoring report: transactions, which the portal counts
// in memory, and decisions, which are rolled up from the register. Neither delays a citizen.
package tally

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/lib/pq"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
)

const (
	flushEvery   = time.Second
	flushTimeout = 5 * time.Second
)

// Key is what a transaction is counted under.
type Key struct {
	Day     rome.Date
	Region  ident.Region // Empty when unknown, as after a failed sign-in.
	Via     consent.Via  // Empty for the check of a receipt, which needs no sign-in.
	Kind    string
	Outcome string
}

// Counter counts one process's transactions. A crash loses those not yet flushed: the last second's,
// or all since the database went down. It never loses a decision, as those are read from the register.
type Counter struct {
	db      *postgres.DB
	process string

	counting sync.Mutex
	fresh    batch

	flushing sync.Mutex
	unsent   batch // Stays as it is until the database confirms it.
	number   int64
}

// batch is the counts that are written together.
type batch struct {
	transactions map[Key]int64
	uses         map[Use]int64
}

func newBatch() batch { return batch{map[Key]int64{}, map[Use]int64{}} }

// NewCounter makes a counter, which [Counter.Run] writes to db.
func NewCounter(db *postgres.DB) *Counter {
	return &Counter{db: db, process: rand.Text(), fresh: newBatch()}
}

// Add counts one transaction. It does no I/O.
func (c *Counter) Add(key Key) {
	c.counting.Lock()
	defer c.counting.Unlock()
	c.fresh.transactions[key]++
}

// Run flushes each second, and once more when ctx ends. End it after the last request.
func (c *Counter) Run(ctx context.Context) {
	flush := func() error {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), flushTimeout)
		defer cancel()
		return c.Flush(ctx)
	}
	repeat(ctx, flushEvery, "transaction counts are kept in memory for now", flush)
	if err := flush(); err != nil {
		slog.Error("the last transaction counts are lost", "error", err)
	}
}

// Flush writes all that was counted before the call. After a failure it can be called again.
func (c *Counter) Flush(ctx context.Context) error {
	c.flushing.Lock()
	defer c.flushing.Unlock()
	if err := c.send(ctx); err != nil {
		return err
	}
	c.counting.Lock()
	c.unsent, c.fresh = c.fresh, newBatch()
	c.counting.Unlock()
	c.number++
	return c.send(ctx)
}

func (c *Counter) send(ctx context.Context) error {
	if len(c.unsent.transactions)+len(c.unsent.uses) == 0 {
		return nil
	}
	var days, regions, vias, kinds, outcomes pq.StringArray
	var totals pq.Int64Array
	for key, total := range c.unsent.transactions {
		days, regions, vias = append(days, key.Day.String()), append(regions, string(key.Region)), append(vias, string(key.Via))
		kinds, outcomes, totals = append(kinds, key.Kind), append(outcomes, key.Outcome), append(totals, total)
	}
	// The rows are sorted so that two portals cannot deadlock.
	_, err := c.db.ExecContext(ctx, `
		WITH first_time AS (
			INSERT INTO tally_batches (process, number) VALUES ($1, $2)
			ON CONFLICT (process) DO UPDATE SET number = $2, added_at = now() WHERE tally_batches.number < $2 RETURNING 1
		), uses AS (
			INSERT INTO usage_tallies SELECT batch.*
			FROM first_time, unnest($9::date[], $10::text[], $11::text[], $12::text[], $13::text[], $14::text[], $15::bigint[]) batch
			ORDER BY 1, 2, 3, 4, 5, 6
			ON CONFLICT (day, region, via, language, step, field) DO UPDATE SET total = usage_tallies.total + excluded.total
		)
		INSERT INTO tallies
		SELECT batch.* FROM first_time, unnest($3::date[], $4::text[], $5::text[], $6::text[], $7::text[], $8::bigint[]) batch
		ORDER BY 1, 2, 3, 4, 5
		ON CONFLICT (day, region, via, kind, outcome) DO UPDATE SET total = tallies.total + excluded.total`,
		append([]any{c.process, c.number, days, regions, vias, kinds, outcomes, totals}, useColumns(c.unsent.uses)...)...)
	if err != nil {
		return fmt.Errorf("write transaction counts: %w", err)
	}
	c.unsent = batch{}
	return nil
}

// repeat calls work at intervals until ctx ends. It logs an outage once, not at every call.
func repeat(ctx context.Context, every time.Duration, warning string, work func() error) {
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for failing := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		err := work()
		if err != nil && !failing && ctx.Err() == nil {
			slog.Warn(warning, "error", err)
		}
		failing = err != nil
	}
}
