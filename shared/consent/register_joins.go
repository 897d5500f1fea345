package consent

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// DisputedJoin is a person whose linked codes hold an opposition, and a revocation whose author was
// never shown it. The opposition stands. They may be two people.
type DisputedJoin struct {
	ID               ident.ID `db:"person_id"`
	Opposed, Revoked string   // Codes, with spaces between.
}

// DisputedJoins lists the joined histories that disagree.
func (r *Register) DisputedJoins(ctx context.Context) (all []DisputedJoin, err error) {
	if err := r.db.SelectContext(ctx, &all, `SELECT person_id, opposed, revoked FROM disputed_joins ORDER BY person_id`); err != nil {
		return nil, fmt.Errorf("look for joined histories that disagree: %w", err)
	}
	return all, nil
}

// Unlink gives each side of a parting its own history back. The gate and the pages follow at once,
// the regions and the block list at the worker's next pass.
func (r *Register) Unlink(ctx context.Context, parting people.Parting) error {
	return r.asSealer(ctx, func(tx *sqlx.Tx) error {
		var unchanged bool
		all := postgres.Texts(slices.Concat(parting.Staying, parting.Leaving))
		// An import may have linked more codes since the parting was planned, or be doing so now.
		_, err := tx.ExecContext(ctx, `LOCK previous_ids IN SHARE ROW EXCLUSIVE MODE`)
		if err == nil {
			err = tx.GetContext(ctx, &unchanged, `SELECT coalesce(array_agg(old_id) @> ($1::text[])[2:] AND array_agg(old_id) <@ $1, false)
				FROM previous_ids WHERE person_id = ($1::text[])[1]`, all)
		}
		if err != nil {
			return fmt.Errorf("check the links: %w", err)
		}
		if !unchanged {
			return errors.New("the links changed meanwhile, so nothing was done: run the command again")
		}
		if _, err := tx.ExecContext(ctx, `SELECT part_codes($1, $2)`, postgres.Texts(parting.Leaving), postgres.Texts(parting.Staying)); err != nil {
			return fmt.Errorf("part the codes: %w", err)
		}
		return nil
	})
}
