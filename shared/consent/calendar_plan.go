package consent

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jmoiron/sqlx"
)

// Plan is a period as an administrator describes it.
type Plan struct {
	Window // Its Name, Opens, Closes and AdmitsUnassisted.
	// MaxOutage is how long the portals may be down in its last 24 hours before its seal is held.
	MaxOutage time.Duration
	// AllowPast accepts a period that is over, and whose seal will open the gate at once.
	AllowPast bool
}

// Check says what is wrong with a plan's dates.
func (c Calendar) Check(plan Plan) error {
	if !plan.Closes.After(plan.Opens) {
		return ErrBackwards
	}
	if err := c.hasRoomFor(plan.Window); err != nil {
		return err
	}
	if !plan.Closes.After(c.Now) && !plan.AllowPast {
		return ErrPast
	}
	return nil
}

// Named is the period of that name.
func (c Calendar) Named(name string) (Window, bool) {
	if i := slices.IndexFunc(c.Periods, func(w Window) bool { return w.Name == name }); i >= 0 {
		return c.Periods[i], true
	}
	return Window{}, false
}

// hasRoomFor repeats the table's constraint, to name the period that is in the way.
func (c Calendar) hasRoomFor(period Window) error {
	for _, other := range c.Periods {
		if other.Name != period.Name && other.Opens.Before(period.Closes) && period.Opens.Before(other.Closes) {
			return fmt.Errorf("%w: %q is in the way", ErrOverlap, other.Name)
		}
	}
	return nil
}

// SetPeriod corrects a period's plan. Once someone relies on it, its dates and whom it admits stay.
func (r *Register) SetPeriod(ctx context.Context, name string, correct func(*Plan)) error {
	return r.withPeriod(ctx, name, func(tx *sqlx.Tx, calendar Calendar, period Window) error {
		var relied bool
		var seconds float64
		err := tx.QueryRowContext(ctx, `SELECT period_is_relied_on(id), extract(epoch FROM max_outage) FROM windows WHERE id = $1`,
			period.ID).Scan(&relied, &seconds)
		if err != nil {
			return err
		}
		plan := Plan{Window: period, MaxOutage: time.Duration(seconds * float64(time.Second))}
		correct(&plan)
		if relied && (!plan.Opens.Equal(period.Opens) || !plan.Closes.Equal(period.Closes) || period.AdmitsUnassisted && !plan.AdmitsUnassisted) {
			return ErrReliedOn
		}
		if err := calendar.Check(plan); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `UPDATE windows SET opens_at = $2, closes_at = $3, admits_unassisted = $4,
			max_outage = make_interval(secs => $5) WHERE id = $1`,
			period.ID, plan.Opens, plan.Closes, plan.AdmitsUnassisted, plan.MaxOutage.Seconds())
		return err
	})
}

// RemovePeriod deletes a period that nobody relies on.
func (r *Register) RemovePeriod(ctx context.Context, name string) error {
	return r.withPeriod(ctx, name, func(tx *sqlx.Tx, _ Calendar, period Window) error {
		var removed bool
		if err := tx.GetContext(ctx, &removed, `SELECT remove_period($1)`, period.ID); err != nil || removed {
			return err
		}
		return ErrReliedOn
	})
}
