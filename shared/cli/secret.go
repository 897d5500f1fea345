package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/postgres"
)

// CheckSecret fails if secrets are set and the database uses none of them. It changes nothing, and
// passes on a database that has recorded no secret yet.
func (c *Core) CheckSecret(ctx context.Context, db *postgres.DB) error {
	if c.Secret == "" {
		return nil
	}
	ring, err := c.Ring()
	if err != nil {
		return err
	}
	var recorded bool
	var inUse []string
	if err = db.GetContext(ctx, &recorded, `SELECT to_regclass('secrets') IS NOT NULL`); err == nil && recorded {
		err = db.SelectContext(ctx, &inUse, `SELECT key_id FROM secrets WHERE in_use ORDER BY key_id`)
	}
	if err != nil {
		return fmt.Errorf("read which secret is in use: %w", err)
	}
	ids := ring.IDs()
	if len(inUse) == 0 || slices.ContainsFunc(ids, func(id string) bool { return slices.Contains(inUse, id) }) {
		return nil
	}
	return BadSetting("PREGRESSO_SECRET", fmt.Errorf("this is secret %s, and the database uses %s. Set the secret that the other programs have. "+
		"To rotate, keep that one in PREGRESSO_OLD_SECRETS. If it is lost for good, see `portal secret adopt`", ids[0], strings.Join(inUse, " or ")))
}

// presentSecret is [Core.CheckSecret] for a command that will use its secret, which the database
// learns if it is the first, or comes in a rotation.
func (c *Core) presentSecret(ctx context.Context, db *postgres.DB) error {
	if c.Secret == "" || !c.keyed && c.chosen == nil {
		return nil
	}
	ring, err := c.Ring()
	if err != nil {
		return err
	}
	var known bool
	if err := db.GetContext(ctx, &known, `SELECT offer_secrets($1)`, postgres.Texts(ring.IDs())); err != nil {
		return fmt.Errorf("check the secret: %w", err)
	}
	if known {
		return nil
	}
	return c.CheckSecret(ctx, db)
}

// AdoptSecret makes PREGRESSO_SECRET the one in use, whatever was before.
func (c *Core) AdoptSecret(ctx context.Context, db *postgres.DB) error {
	ring, err := c.Ring()
	if err != nil {
		return err
	}
	return db.InTx(ctx, func(tx *sqlx.Tx) error {
		if _, err := tx.ExecContext(ctx, `LOCK secrets IN EXCLUSIVE MODE; UPDATE secrets SET in_use = false`); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `INSERT INTO secrets (key_id) VALUES ($1) ON CONFLICT (key_id) DO UPDATE SET in_use = true`, ring.IDs()[0])
		return err
	})
}
