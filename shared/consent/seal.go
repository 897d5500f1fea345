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
	// The codes in $3, and those whose record may have been corrected: a live registry announces nothing.
	looseEnds = `SELECT person_id FROM (
			SELECT unnest($3::text[]) COLLATE "C" AS person_id UNION SELECT person_id FROM unreadable_records
			UNION SELECT person_id FROM outbox WHERE region = ANY (ARRAY(SELECT code FROM regions))
				AND due_at IS NULL AND acknowledged_at IS NULL AND lapsed_in IS NULL
		) codes WHERE person_id > $1 ORDER BY person_id LIMIT $2`
)

// SealDue seals every window whose time is up, earliest first, and then follows the registry's moves,
// new codes and corrections. Running it again, or twice at once, changes nothing. After an error, the seals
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
				seal, err = r.followRegistry(ctx, tx)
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
	s, err := r.newSealing(ctx, tx, CausePersonal, closes)
	if err != nil {
		return Seal{}, err
	}
	candidates, args := windowOwners, []any{closes}
	for _, period := range s.calendar.Periods {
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
	if err := s.checkPassedOver(); err != nil {
		return Seal{}, err
	}
	_, err = tx.ExecContext(ctx, `UPDATE windows SET seal_id = $1 WHERE closes_at = $2 AND seal_id IS NULL`, s.ID, closes)
	return s.Seal, err
}

// followRegistry ends no window. It returns a zero ID if it changed nothing.
func (r *Register) followRegistry(ctx context.Context, tx *sqlx.Tx) (Seal, error) {
	// Taken first: an import or a link that commits during the pass is followed by the next.
	var imported bool
	var revisits pq.StringArray
	err := tx.QueryRowContext(ctx, `WITH marked AS (UPDATE imports SET followed = true WHERE NOT followed RETURNING 1),
		taken AS (DELETE FROM revisits RETURNING person_id)
		SELECT EXISTS (SELECT FROM marked), ARRAY(SELECT person_id FROM taken)`).Scan(&imported, &revisits)
	if err != nil {
		return Seal{}, err
	}
	s, err := r.newSealing(ctx, tx, CauseRegistry, time.Time{})
	if err != nil {
		return Seal{}, err
	}
	if imported {
		if err := s.settleAll(ctx, everyOutcome); err != nil {
			return Seal{}, err
		}
	}
	err = s.settleAll(ctx, looseEnds, revisits)
	return s.Seal, err
}
