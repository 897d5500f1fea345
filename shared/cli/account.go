package cli

import (
	"context"
	"fmt"

	"pregresso/shared/postgres"
	"pregresso/shared/roles"
)

// RequirePortalAccount fails, and later fails db's statements, while its account cannot record a decision.
func RequirePortalAccount(ctx context.Context, db *postgres.DB) error {
	// By name alone, since a newer schema may have changed the function's arguments.
	return requireAccount(ctx, db, roles.Portal, "record decisions", `EXISTS (SELECT FROM pg_proc
		WHERE proname = 'record_decision' AND pg_function_is_visible(oid) AND has_function_privilege(oid, 'EXECUTE'))`)
}

// RequireWorkerAccount is [RequirePortalAccount] for an account that must be able to seal.
func RequireWorkerAccount(ctx context.Context, db *postgres.DB) error {
	return requireAccount(ctx, db, roles.Worker, "seal", `has_any_column_privilege('seals', 'INSERT')`)
}

func requireAccount(ctx context.Context, db *postgres.DB, role, job, privilege string) error {
	return db.Require(ctx, "account", func(ctx context.Context, q postgres.Querier) error {
		var account struct {
			Name string
			Able bool
		}
		if err := q.GetContext(ctx, &account, `SELECT current_user AS name, `+privilege+` AS able`); err != nil || account.Able {
			return err
		}
		return BadSetting("PREGRESSO_DATABASE_URL", fmt.Errorf("the account %s cannot %s. "+
			"Use %s. If you already do, run this release's `portal migrate` as an owner", account.Name, job, role))
	})
}
