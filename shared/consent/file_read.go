package consent

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"

	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// File reads a person's file, with their whole history, in one round trip that other questions may share.
func (r *Register) File(ctx context.Context, person people.Person, riders ...postgres.Rider) (File, error) {
	return r.readFile(ctx, person, everyDecision, riders)
}

// Brief is [Register.File] with only the decisions that the rules need, so it costs the same however
// often the person has changed their mind.
func (r *Register) Brief(ctx context.Context, person people.Person, riders ...postgres.Rider) (File, error) {
	if !person.ReactivatedOn.IsZero() { // That window is for those who had not decided before.
		return r.readFile(ctx, person, lastDecisions+` UNION `+firstDecisions, riders)
	}
	return r.readFile(ctx, person, lastDecisions, riders)
}

// Which decisions to read, under each of the codes in $1. BETWEEN, not "=": the planner then cannot
// walk the primary key instead.
const (
	underEachCode  = `SELECT d.* FROM unnest($1::text[]) code, LATERAL (SELECT * FROM decisions WHERE person_id BETWEEN code AND code `
	everyDecision  = underEachCode + `) d`
	firstDecisions = underEachCode + `ORDER BY person_id, seq LIMIT 1) d`
	lastDecisions  = underEachCode + `ORDER BY person_id DESC, seq DESC LIMIT 1) d`
)

// readFile gets a row for each window and decision, so that one snapshot gives both lists.
func (r *Register) readFile(ctx context.Context, person people.Person, decisions string, riders []postgres.Rider) (File, error) {
	f, calendar := File{Person: person}, Calendar{}
	var w Window
	var d Decision
	query, args, into := postgres.Carry(riders, `SELECT clock_timestamp(), new_adults, reactivated,
		w.id, kind, name, opens_at, closes_at, admits_unassisted, seal_id IS NOT NULL,
		seq, d.person_id, superseded_codes(seq, joined_ids), value, decided_at, actor_id, actor_role, via,
		office_code, operator_id, delegated, region, notice_version, receipt`,
		[]any{postgres.Texts(person.Codes())},
		[]any{&calendar.Now, &calendar.Rules.NewAdults, &calendar.Rules.Reactivated,
			orZero(&w.ID), orZero(&w.Kind), orZero(&w.Name), orZero(&w.Opens), orZero(&w.Closes), orZero(&w.AdmitsUnassisted), &w.Sealed,
			orZero(&d.Seq), orZero(&d.PersonID), orZero(&d.Supersedes), orZero(&d.Value), orZero(&d.DecidedAt), orZero(&d.ActorID),
			orZero(&d.Role), orZero(&d.Via), orZero(&d.Office), orZero(&d.Operator), orZero(&d.Delegated), orZero(&d.Region),
			orZero(&d.NoticeVersion), orZero(&d.Receipt)})
	var all windows
	err := postgres.Each(ctx, r.db, func(rows *sql.Rows) error {
		err := rows.Scan(into...)
		if w.ID != 0 && !slices.ContainsFunc(all, func(known Window) bool { return known.ID == w.ID }) {
			all = append(all, w)
		}
		if d.Seq != 0 && (w.ID == 0 || w.ID == all[0].ID) {
			f.History = append(f.History, d)
		}
		return err
	}, query+` FROM rules
		LEFT JOIN (SELECT * FROM windows WHERE kind = 'period' UNION ALL SELECT * FROM windows WHERE person_id = ANY ($1)) w ON true
		LEFT JOIN (`+decisions+`) d ON true WHERE only_row`, args...)
	if err != nil {
		return File{}, fmt.Errorf("read a person's file: %w", err)
	}
	slices.SortFunc(f.History, func(a, b Decision) int { return cmp.Compare(b.Seq, a.Seq) })
	slices.SortFunc(all, func(a, b Window) int { return a.Opens.Compare(b.Opens) })
	calendar.Periods = all.where(func(w Window) bool { return w.Kind == Period })
	f.Calendar, f.stored = calendar, all.where(func(w Window) bool { return w.Kind != Period })
	return f, r.confirm(ctx, f.History...)
}

// nullable scans a column in which NULL means the zero value.
type nullable[T any] struct{ into *T }

func orZero[T any](into *T) sql.Scanner { return nullable[T]{into} }

func (n nullable[T]) Scan(column any) error {
	var value sql.Null[T]
	err := value.Scan(column)
	*n.into = value.V
	return err
}
