package consent

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
)

// Kind says whose window it is.
type Kind string

// A period is everyone's window. The others are personal.
const (
	Period      Kind = "period"
	NewAdult    Kind = "new_adult"
	Reactivated Kind = "reactivated"
	Granted     Kind = "granted" // By an administrator, to someone who was wrongly shut out.
)

// Window is a time in which a person may decide.
type Window struct {
	ID               int64     `json:"id"` // Zero for a personal window that is not stored.
	Kind             Kind      `json:"kind"`
	Name             string    `json:"name"` // Periods only.
	Opens            time.Time `json:"opens_at"`
	Closes           time.Time `json:"closes_at"` // The first instant outside.
	AdmitsUnassisted bool      `json:"admits_unassisted"`
	Sealed           bool      `json:"sealed"`
}

// LastDay is the last day on which the window is open.
func (w Window) LastDay() rome.Date { return rome.DateOf(w.Closes.Add(-time.Nanosecond)) }

// OpenAt reports whether the window takes decisions at t.
func (w Window) OpenAt(t time.Time) bool {
	return !w.Sealed && !t.Before(w.Opens) && t.Before(w.Closes)
}

// Rules says which personal windows exist.
type Rules struct {
	NewAdults   bool `json:"new_adults"`
	Reactivated bool `json:"reactivated"`
}

// Calendar is what holds for everyone at one instant of the database's clock.
type Calendar struct {
	Now     time.Time
	Periods []Window // Earliest first.
	Rules   Rules
}

// Open is the period that takes decisions now.
func (c Calendar) Open() (Window, bool) { return windows(c.Periods).openAt(c.Now) }

// Next is the first period that has yet to open.
func (c Calendar) Next() (Window, bool) { return windows(c.Periods).nextAfter(c.Now) }

// Last is the latest period that has ended.
func (c Calendar) Last() (Window, bool) { return windows(c.Periods).endedBy(c.Now) }

const (
	windowRows = `SELECT id, kind, name, person_id, opens_at, closes_at, admits_unassisted, seal_id IS NOT NULL AS sealed FROM windows`

	calendarColumns = `clock_timestamp(), (SELECT to_json(rules) FROM rules WHERE only_row),
		(SELECT json_agg(w ORDER BY opens_at) FROM (` + windowRows + ` WHERE kind = 'period') w)`
)

// columns are where calendarColumns go.
func (c *Calendar) columns() []any { return []any{&c.Now, fromJSON{&c.Rules}, fromJSON{&c.Periods}} }

// storedWindow is a personal window's row.
type storedWindow struct {
	Window
	Owner ident.ID `json:"person_id"`
}

// Calendar reads the periods, the rules and the time.
func (r *Register) Calendar(ctx context.Context) (Calendar, error) { return readCalendar(ctx, r.db) }

func readCalendar(ctx context.Context, q postgres.Querier) (Calendar, error) {
	var calendar Calendar
	err := postgres.Each(ctx, q, func(rows *sql.Rows) error { return rows.Scan(calendar.columns()...) }, `SELECT `+calendarColumns)
	if err != nil {
		return Calendar{}, fmt.Errorf("read the calendar: %w", err)
	}
	return calendar, nil
}
