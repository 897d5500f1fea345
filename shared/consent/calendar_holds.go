package consent

import (
	"context"
	"fmt"
	"time"

	"github.com/jmoiron/sqlx"
)

// DefaultMaxOutage is a period's [Plan.MaxOutage] unless it says otherwise.
const DefaultMaxOutage = 15 * time.Minute

// notHeld narrows a query of windows to those that may be sealed. Seals go in order, so whatever
// closes with or after a held period waits for it.
const notHeld = ` AND closes_at < ALL (SELECT closes_at FROM holds WHERE held)`

// Hold is why a period's seal waits, or will wait when its time is up.
type Hold struct {
	Period           string `json:"period"`
	Ended            bool   `json:"ended"`
	ByHand           bool   `json:"by_hand" db:"held_by_hand"`
	OutageSeconds    int    `json:"outage_seconds" db:"outage"`
	MaxOutageSeconds int    `json:"max_outage_seconds" db:"max_outage"`
}

// String says what holds the seal, and what to do.
func (h Hold) String() string {
	why := "by `portal period hold`"
	if !h.ByHand {
		why = fmt.Sprintf("because no portal could record decisions for %s of its last 24 hours (%s is allowed)",
			time.Duration(h.OutageSeconds)*time.Second, time.Duration(h.MaxOutageSeconds)*time.Second)
	}
	next := "Give people more time with `portal period extend`, or let it be sealed with `portal period release`."
	if h.ByHand && !h.Ended {
		next = "`portal period release` lifts the hold."
	}
	return fmt.Sprintf("The seal of period %q is held %s. %s", h.Period, why, next)
}

// Holds lists the periods that are held, earliest first.
func (r *Register) Holds(ctx context.Context) ([]Hold, error) {
	holds := []Hold{}
	err := r.db.SelectContext(ctx, &holds, `SELECT name AS period, closes_at <= clock_timestamp() AS ended, held_by_hand,
			ceil(extract(epoch FROM outage))::bigint AS outage, floor(extract(epoch FROM max_outage))::bigint AS max_outage
		FROM holds WHERE held ORDER BY closes_at`)
	if err != nil {
		return nil, fmt.Errorf("read the holds: %w", err)
	}
	return holds, nil
}

// HoldPeriod keeps a period from being sealed. It still stops taking decisions at its end.
func (r *Register) HoldPeriod(ctx context.Context, name string) error {
	return r.withPeriod(ctx, name, func(tx *sqlx.Tx, _ Calendar, period Window) error {
		_, err := tx.ExecContext(ctx, `UPDATE windows SET held_by_hand = true WHERE id = $1`, period.ID)
		return err
	})
}

// ReleasePeriod lifts a period's hold, if it has one. An outage from now on can hold it again.
func (r *Register) ReleasePeriod(ctx context.Context, name string) error {
	return r.withPeriod(ctx, name, func(tx *sqlx.Tx, _ Calendar, period Window) error {
		_, err := tx.ExecContext(ctx, `UPDATE windows SET held_by_hand = false, watched_from = CASE
			WHEN (SELECT outage > max_outage FROM holds WHERE id = $1) THEN statement_timestamp() ELSE watched_from END
			WHERE id = $1`, period.ID)
		return err
	})
}
