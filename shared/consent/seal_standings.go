package consent

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/lib/pq"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// Standing is what a person's decisions mean for their old documents.
type Standing string

// The standings. The zero Standing is none of them, so a missing answer never reads as Free.
const (
	Free    Standing = "free"
	Pending Standing = "pending" // Do not load them; ask again later.
	Blocked Standing = "blocked"
)

// slowestCommit is how long after a window's end one of its writers is still thought possible.
const slowestCommit = 7 * 24 * time.Hour

// Standings gives the standing of each id, which may be any of a person's codes, or nobody's.
func (r *Register) Standings(ctx context.Context, ids []ident.ID) (map[ident.ID]Standing, error) {
	// The clock is read first, so that whatever was decided before that instant is found below.
	calendar, err := r.Calendar(ctx)
	if err != nil {
		return nil, err
	}
	standings := make(map[ident.ID]Standing, len(ids))
	if !calendar.settled() || len(ids) == 0 {
		for _, id := range ids {
			standings[id] = Pending
		}
		return standings, nil
	}

	ids = slices.Sorted(slices.Values(ids)) // Else each index scan sorts them again.
	answer, err := r.identify(ctx, ids, calendar)
	if err != nil {
		return nil, err
	}
	b := newBatch(calendar, ids, answer.Found)
	if err := r.awaitLateWriters(ctx, b, calendar.Now); err != nil {
		return nil, fmt.Errorf("wait for the writers of personal windows: %w", err)
	}
	if err := b.readHistories(ctx, r.db); err != nil {
		return nil, err
	}
	if err := b.readSealed(ctx, r.db); err != nil {
		return nil, err
	}
	if err := r.readListed(ctx, b); err != nil {
		return nil, fmt.Errorf("read the block list: %w", err)
	}
	for _, id := range ids {
		d := b.byCode[id]
		standings[id] = d.standing(d.sealed, d.listed)
	}
	for id := range answer.Unreadable {
		standings[id] = Pending // Their other codes and their windows are unknown.
	}
	return standings, nil
}

// identify asks the registry for what a standing depends on: the links between codes, and the dates of recent windows.
func (r *Register) identify(ctx context.Context, ids []ident.ID, calendar Calendar) (people.Answer, error) {
	table, imported := r.registry.(*people.Table)
	if !imported {
		return people.LookupEach(ctx, r.registry, ids)
	}
	born, reactivated := calendar.grantingDays(calendar.Now.Add(-slowestCommit))
	found, err := table.Outline(ctx, ids, born, reactivated)
	return people.Answer{Found: found}, err
}

// awaitLateWriters keeps the deadline race from the gate. A personal window that ended with no
// decision has no seal to wait for its writers, so whoever relies on its being empty must.
func (r *Register) awaitLateWriters(ctx context.Context, b batch, now time.Time) error {
	var ends []time.Time
	for _, d := range b.all {
		for _, w := range d.personalWindows() {
			if !now.Before(w.Closes) && now.Sub(w.Closes) < slowestCommit {
				ends = append(ends, w.Closes)
			}
		}
	}
	if len(ends) == 0 {
		return nil
	}
	slices.SortFunc(ends, time.Time.Compare) // One order for all callers: no deadlock.
	_, err := r.db.ExecContext(ctx, lockPersonal, pq.Array(slices.CompactFunc(ends, time.Time.Equal)))
	return err
}

// readListed asks about everyone, with a history or without: a code on the list is never free unless a revocation says so.
func (r *Register) readListed(ctx context.Context, b batch) error {
	var listed []ident.ID
	err := r.db.SelectContext(ctx, &listed, `SELECT id FROM blocklist_entries WHERE id = ANY ($1) AND removed_in IS NULL`,
		postgres.Texts(codesOf(b.all)))
	for _, code := range listed {
		b.byCode[code].listed = true
	}
	return err
}
