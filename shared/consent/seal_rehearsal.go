package consent

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"pregresso/shared/ident"
)

// Rehearsal is what a seal would do if the open period, if there is one, ended now.
type Rehearsal struct {
	Period     string               // The latest that has opened and is not sealed, if any.
	Messages   map[ident.Region]int // Those that the seal would add to the outbox.
	Deferred   int                  // People whose decision waits for a personal window.
	Unreadable int                  // People whose record in the live registry cannot be read.
}

// Rehearse reads what a seal reads and applies the same rules, in a transaction that cannot write
// and takes none of the seal's locks.
func (r *Register) Rehearse(ctx context.Context) (Rehearsal, error) {
	tx, err := r.db.BeginTxx(ctx, &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return Rehearsal{}, err
	}
	defer tx.Rollback() //nolint:errcheck // Nothing was written.
	if _, err := tx.ExecContext(ctx, byKey); err != nil {
		return Rehearsal{}, err
	}
	calendar, err := readCalendar(ctx, tx)
	if err != nil {
		return Rehearsal{}, err
	}
	result := Rehearsal{Messages: map[ident.Region]int{}}
	for i, period := range calendar.Periods {
		if period.awaitsSeal(calendar.Now) {
			result.Period, calendar.Periods[i].Sealed = period.Name, true // So that no decision waits for it.
		}
	}
	s := sealing{register: r, tx: tx, calendar: calendar, closes: calendar.Now}
	for after := ident.ID(""); ; {
		var ids []ident.ID
		if err := tx.SelectContext(ctx, &ids, everyDecider, after, sealBatch); err != nil || len(ids) == 0 {
			return result, err
		}
		if err := s.rehearse(ctx, ids, &result); err != nil {
			return Rehearsal{}, fmt.Errorf("rehearse the seal: %w", err)
		}
		after = ids[len(ids)-1]
	}
}

func (s *sealing) rehearse(ctx context.Context, ids []ident.ID, result *Rehearsal) error {
	b, err := s.gather(ctx, ids)
	if err != nil {
		return err
	}
	if err := b.readSealed(ctx, s.tx); err != nil {
		return err
	}
	if err := s.readMessages(ctx, b.batch); err != nil {
		return err
	}
	result.Unreadable += len(b.unreadable)
	for _, d := range b.all {
		// Someone who decided under two codes can come up in two batches. The first counts them.
		if slices.ContainsFunc(d.History, func(decision Decision) bool { return decision.PersonID < ids[0] }) {
			continue
		}
		settled := d.settle(d.sealed, d.messages, s.closes)
		if settled.notify {
			result.Messages[settled.Region]++
		}
		if settled.waitsFor != nil {
			result.Deferred++
		}
	}
	return nil
}
