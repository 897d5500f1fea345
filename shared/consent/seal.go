package consent

import (
	"context"
	"database/sql"
	"fmt"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"
)

// Cause is why a seal was made.
type Cause string

// The causes. Personal windows that close with a period share its seal.
const (
	CausePeriod   Cause = "period"
	CausePersonal Cause = "personal"
	CauseRegistry Cause = "registry" // Moves and new codes.
)

// Seal reports one transaction that changed the sealed outcomes.
type Seal struct {
	ID            int64
	Cause         Cause
	Period        string // The period's name, if one was sealed.
	Outcomes      int    // People whose outcome changed.
	Notifications int    // Messages added to the outbox.
}

// Whom a seal looks at, in pages: the $2 codes that follow $1.
const (
	// All who ever decided, and not only in this period: with a live registry, nothing else finds their moves.
	everyDecider = `SELECT DISTINCT person_id FROM decisions WHERE person_id > $1 ORDER BY person_id LIMIT $2`
	everyOutcome = `SELECT person_id FROM outcomes WHERE person_id > $1 ORDER BY person_id LIMIT $2`
	windowOwners = `SELECT DISTINCT person_id FROM windows WHERE person_id > $1 AND closes_at = $3 AND seal_id IS NULL
		ORDER BY person_id LIMIT $2`
)

// SealDue seals every window whose time is up, earliest first, and then follows the moves and new
// codes of imports. Running it again, or twice at once, changes nothing. After an error, the seals
// returned stand, and the rest is still due.
func (r *Register) SealDue(ctx context.Context) ([]Seal, error) {
	var seals []Seal
	for {
		var seal Seal
		err := r.asSealer(ctx, func(tx *sqlx.Tx) error {
			var closes sql.NullTime
			err := tx.GetContext(ctx, &closes, `SELECT min(closes_at) FROM windows WHERE seal_id IS NULL AND closes_at <= clock_timestamp()`+notHeld)
			if err != nil {
				return err
			}
			if closes.Valid {
				seal, err = r.sealWindows(ctx, tx, closes.Time)
			} else {
				seal, err = r.followImports(ctx, tx)
			}
			return err
		})
		if err != nil {
			return seals, fmt.Errorf("seal: %w", err)
		}
		if seal.ID == 0 {
			return seals, nil
		}
		seals = append(seals, seal)
	}
}

// sealWindows seals all the windows that close at one instant.
func (r *Register) sealWindows(ctx context.Context, tx *sqlx.Tx, closes time.Time) (Seal, error) {
	// The sealers' mutex keeps the periods as they are read here.
	calendar, err := readCalendar(ctx, tx)
	if err != nil {
		return Seal{}, err
	}
	s := sealing{Seal: Seal{Cause: CausePersonal}, tx: tx, register: r, calendar: calendar, closes: closes}
	candidates, args := windowOwners, []any{closes}
	for _, period := range calendar.Periods {
		if !period.Sealed && period.Closes.Equal(closes) {
			s.Cause, s.Period, candidates, args = CausePeriod, period.Name, everyDecider, nil
			if err := lockPeriod(ctx, tx, period.ID); err != nil {
				return Seal{}, err
			}
		}
	}
	if _, err := tx.ExecContext(ctx, lockPersonal, pq.Array([]time.Time{closes})); err != nil {
		return Seal{}, fmt.Errorf("wait for the writers of personal windows: %w", err)
	}
	if err := s.number(ctx); err != nil {
		return Seal{}, err
	}
	if err := s.settleAll(ctx, candidates, args...); err != nil {
		return Seal{}, err
	}
	_, err = tx.ExecContext(ctx, `UPDATE windows SET seal_id = $1 WHERE closes_at = $2 AND seal_id IS NULL`, s.ID, closes)
	return s.Seal, err
}

// followImports seals no decision. It returns a zero ID if the imports changed no outcome.
func (r *Register) followImports(ctx context.Context, tx *sqlx.Tx) (Seal, error) {
	// Marked first: an import that commits during the pass is followed by the next.
	var imported bool
	err := tx.GetContext(ctx, &imported, `WITH marked AS (UPDATE imports SET followed = true WHERE NOT followed RETURNING 1)
		SELECT EXISTS (SELECT FROM marked)`)
	if err != nil || !imported {
		return Seal{}, err
	}
	s := sealing{Seal: Seal{Cause: CauseRegistry}, tx: tx, register: r}
	err = s.settleAll(ctx, everyOutcome)
	return s.Seal, err
}
