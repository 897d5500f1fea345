package consent

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/jmoiron/sqlx"
)

// Why a change to the periods is refused.
var (
	ErrPeriodName = errors.New("a period's name is 1 to 64 printable characters")
	ErrBackwards  = errors.New("the period would end before it opens")
	ErrNameTaken  = errors.New("a period of that name exists")
	ErrOverlap    = errors.New("periods cannot overlap")
	ErrNoPeriod   = errors.New("there is no period of that name")
	ErrSealed     = errors.New("the period is sealed: add a new one instead")
	ErrShorter    = errors.New("a period can be extended, never shortened")
	ErrNotOpened  = errors.New("the period has not opened yet")
	ErrPast       = errors.New("the period would already be over")
	ErrReliedOn   = errors.New("someone's decision relies on the period, so it can only be extended or ended")
)

const maxNameLength = 64

// AddPeriod schedules a period, given its Name, Opens, Closes and AdmitsUnassisted. It may be over.
func (r *Register) AddPeriod(ctx context.Context, period Window) error {
	return r.Schedule(ctx, Plan{Window: period, MaxOutage: DefaultMaxOutage, AllowPast: true})
}

// Schedule adds a period.
func (r *Register) Schedule(ctx context.Context, period Plan) error {
	name := period.Name
	if strings.TrimSpace(name) == "" || !utf8.ValidString(name) || utf8.RuneCountInString(name) > maxNameLength ||
		strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return ErrPeriodName
	}
	return r.asSealer(ctx, func(tx *sqlx.Tx) error {
		calendar, err := readCalendar(ctx, tx)
		if err != nil {
			return err
		}
		if _, taken := calendar.Named(name); taken {
			return ErrNameTaken
		}
		if err := calendar.Check(period); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `INSERT INTO windows (kind, name, opens_at, closes_at, admits_unassisted, max_outage)
			VALUES ('period', $1, $2, $3, $4, make_interval(secs => $5))`,
			name, period.Opens, period.Closes, period.AdmitsUnassisted, period.MaxOutage.Seconds())
		return err
	})
}

// ExtendPeriod moves the end of a period that is not sealed, even one whose time is up. That
// answers for the outage so far, and lifts any hold that was keeping the seal waiting.
func (r *Register) ExtendPeriod(ctx context.Context, name string, closes time.Time) error {
	return r.withPeriod(ctx, name, func(tx *sqlx.Tx, calendar Calendar, period Window) error {
		if closes.Before(period.Closes) {
			return ErrShorter
		}
		period.Closes = closes
		if err := calendar.hasRoomFor(period); err != nil {
			return err
		}
		// An end that is no later, or has passed too, gives nobody time and so lifts no hold.
		_, err := tx.ExecContext(ctx, `UPDATE windows SET watched_from = statement_timestamp(), held_by_hand = held_by_hand AND closes_at > $3
			WHERE id = $1 AND $2 > greatest(closes_at, $3)`, period.ID, closes, calendar.Now)
		if err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `UPDATE windows SET closes_at = $2 WHERE id = $1`, period.ID, closes)
		return err
	})
}

// EndNow ends an open period at once. One whose time is up stays as it is.
func (r *Register) EndNow(ctx context.Context, name string) error {
	return r.withPeriod(ctx, name, func(tx *sqlx.Tx, calendar Calendar, period Window) error {
		if !calendar.Now.After(period.Opens) {
			return ErrNotOpened
		}
		// The seal takes what was decided before the end, so the end follows every decision, whatever the clock says.
		_, err := tx.ExecContext(ctx, `UPDATE windows SET closes_at = least(closes_at, greatest(clock_timestamp(),
			(SELECT max(decided_at) + interval '1 microsecond' FROM decisions WHERE window_id = $1))) WHERE id = $1`, period.ID)
		return err
	})
}

// withPeriod runs change on an unsealed period, while nobody can seal it or decide in it.
func (r *Register) withPeriod(ctx context.Context, name string, change func(*sqlx.Tx, Calendar, Window) error) error {
	return r.asSealer(ctx, func(tx *sqlx.Tx) error {
		calendar, err := readCalendar(ctx, tx)
		if err != nil {
			return err
		}
		period, found := calendar.Named(name)
		if !found {
			return ErrNoPeriod
		}
		if period.Sealed {
			return ErrSealed
		}
		if err := lockPeriod(ctx, tx, period.ID); err != nil {
			return err
		}
		return change(tx, calendar, period)
	})
}

// SetRule turns a kind of personal window on or off. Windows that hold a decision run to their end.
func (r *Register) SetRule(ctx context.Context, kind Kind, on bool) error {
	statement, known := map[Kind]string{
		NewAdult:    `UPDATE rules SET new_adults = $1`,
		Reactivated: `UPDATE rules SET reactivated = $1`,
	}[kind]
	if !known {
		return fmt.Errorf("%q is not a kind of personal window", kind)
	}
	_, err := r.db.ExecContext(ctx, statement, on)
	return err
}
