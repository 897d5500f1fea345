package consent

import (
	"context"
	"database/sql"
	"fmt"

	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// File is all that the rules need to know about one person.
type File struct {
	Person   people.Person
	Calendar Calendar
	History  []Decision // Newest first, under all of the person's codes.

	stored windows // Their personal windows that have a row.
}

// File reads a person's file in one round trip, which other questions may share.
func (r *Register) File(ctx context.Context, person people.Person, riders ...postgres.Rider) (File, error) {
	f := File{Person: person}
	query, args, into := postgres.Carry(riders, `SELECT `+calendarColumns+`,
		(SELECT json_agg(d ORDER BY seq + 0 DESC) FROM (
			SELECT *, superseded_codes(seq, joined_ids) AS supersedes FROM decisions WHERE person_id = ANY ($1)) d),
		(SELECT json_agg(w) FROM (`+windowRows+` WHERE person_id = ANY ($1)) w)`,
		[]any{postgres.Texts(person.Codes())}, append(f.Calendar.columns(), fromJSON{&f.History}, fromJSON{&f.stored}))
	if err := postgres.Each(ctx, r.db, func(rows *sql.Rows) error { return rows.Scan(into...) }, query, args...); err != nil {
		return File{}, fmt.Errorf("read a person's file: %w", err)
	}
	return f, r.confirm(ctx, f.History...)
}

// Standing is the decision that counts: the last one, unless histories were joined and an opposition
// in one of them has never been revoked. Its Value is [None] if there is none.
func (f File) Standing() Decision {
	if len(f.History) == 0 {
		return Decision{PersonID: f.Person.ID, Value: None}
	}
	return history(f.History).standing()
}

// Repeats reports whether a receipt from [Register.Record] already stood when the file was read.
func (f File) Repeats(receipt string) bool { return receipt == f.Standing().Receipt }

// State says whether a person may decide now, or why not.
type State string

// The states, each with the window that [Access] gives.
const (
	Open        State = "open"         // The open one that ends last: the person's own deadline.
	NotYet      State = "not_yet"      // The next one, or none if nothing is scheduled.
	Closed      State = "closed"       // The last one.
	NoCover     State = "no_cover"     // None.
	CounterOnly State = "counter_only" // The one that is open at a counter.
)

// Access is a person's state, and the window that explains it.
type Access struct {
	State  State
	Window Window
}
