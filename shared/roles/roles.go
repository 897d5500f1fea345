// Package roles gives each program a database role that can do its job and no more. The roles are
// optional: a database that one account owns and uses works as well.
package roles

import (
	"context"
	_ "embed" // For the scripts.
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/postgres"
)

// The roles.
const (
	Owner  = "pregresso_owner"  // Migrates.
	Admin  = "pregresso_admin"  // Gives every other command.
	Portal = "pregresso_portal" // portal serve
	Worker = "pregresso_worker" // worker run, once and retention
	Gate   = "pregresso_gate"   // worker gate
	People = "pregresso_people" // Reads the imported registry. The four above are its members.
)

// Script creates the roles. A superuser, or an owner with CREATEROLE, runs it in the service's database.
var Script = creation + handover

var (
	//go:embed roles.sql
	creation string
	//go:embed handover.sql
	handover string
	//go:embed grants.sql
	grants string
)

// Grant sets the roles' privileges to exactly those of grants.sql, and reports whether there are
// any roles. Running programs see the old privileges or the new, never a gap.
func Grant(ctx context.Context, db *postgres.DB) (granted bool, err error) {
	grantees := []string{Admin, Portal, Worker, Gate, People}
	var missing []string
	err = db.SelectContext(ctx, &missing, `SELECT name FROM unnest($1::text[]) name WHERE to_regrole(name) IS NULL`, postgres.Texts(grantees))
	switch {
	case err != nil:
		return false, fmt.Errorf("look for the database roles: %w", err)
	case len(missing) == len(grantees):
		return false, nil
	case len(missing) > 0:
		return false, fmt.Errorf("the database lacks %s: run what `portal roles` prints", strings.Join(missing, " and "))
	}
	err = db.InTx(ctx, func(tx *sqlx.Tx) error {
		// Two grants on one table at once fail, where they might have waited.
		var handedOver bool
		err := tx.QueryRowContext(ctx, `SELECT pg_advisory_xact_lock('goose_db_version'::regclass::integer, 0),
			coalesce(nspowner = to_regrole($1) AND pg_has_role(nspowner, 'USAGE'), false) FROM pg_namespace WHERE nspname = 'public'`,
			Owner).Scan(new(any), &handedOver)
		if err != nil {
			return err
		}
		script := grants
		if handedOver { // The owner's functions could not read a new table that belongs to a person.
			script = handover + grants
		}
		_, err = tx.ExecContext(ctx, script)
		return err
	})
	if err != nil {
		return false, fmt.Errorf("grant the roles their privileges: %w", err)
	}
	return true, nil
}
