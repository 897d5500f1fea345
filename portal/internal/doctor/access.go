package doctor

import (
	"context"
	"strings"

	"pregresso/shared/postgres"
	"pregresso/shared/roles"
)

func (in Installation) secret(ctx context.Context) (Finding, error) {
	if _, denied := postgres.Denied(in.SecretFault); denied {
		return Finding{}, in.SecretFault
	}
	if in.SecretFault != nil {
		return Danger.found("%s.", in.SecretFault).so("Give every portal, worker and administrator the same secrets."), nil //nolint:nilerr // The fault is the finding.
	}
	var lacking []string
	err := in.DB.SelectContext(ctx, &lacking, `SELECT key_id FROM secrets WHERE key_id <> ALL ($1) ORDER BY key_id`, postgres.Texts(in.Ring.IDs()))
	if err != nil || len(lacking) == 0 {
		return fine("The database uses this secret."), err
	}
	var needed struct{ Cards, Logs bool }
	err = in.DB.GetContext(ctx, &needed, `SELECT
		EXISTS (SELECT FROM people WHERE key_id = ANY ($1) AND assisted AND coalesce(card_hash, stp_hash) IS NOT NULL) AS cards,
		EXISTS (SELECT FROM audit_log WHERE key_id = ANY ($1)) OR EXISTS (SELECT FROM signin_records WHERE key_id = ANY ($1)) AS logs`,
		postgres.Texts(lacking))
	switch earlier := strings.Join(lacking, ", "); {
	case needed.Cards:
		return Danger.found("Some cards were imported under an earlier secret (%s), and cannot sign in.", earlier).
			so("Put it in PREGRESSO_OLD_SECRETS, or import the full people file again."), nil
	case needed.Logs:
		return Warning.found("Part of the logs was written under an earlier secret (%s), and cannot be checked or read.", earlier).
			so("Put it in PREGRESSO_OLD_SECRETS."), nil
	}
	return fine("The database uses this secret."), err
}

func (in Installation) roles(ctx context.Context) (Finding, error) {
	const setUp = "Run what `portal roles` prints, then `portal migrate`."
	wanted := []string{roles.Portal, roles.Worker, roles.Gate, roles.Admin, roles.People}
	var state struct {
		Present        int
		Rewrite, Stuck bool
		Mighty         string
	}
	err := in.DB.GetContext(ctx, &state, `SELECT count(*) AS present,
			coalesce(bool_or(has_table_privilege(oid, 'decisions', 'DELETE, TRUNCATE') OR has_any_column_privilege(oid, 'decisions', 'UPDATE')), false) AS rewrite,
			coalesce(bool_or(rolname = $2 AND NOT has_function_privilege(oid, 'record_decision'::regproc, 'EXECUTE')
				OR rolname = $3 AND NOT has_table_privilege(oid, 'seals', 'INSERT')
				OR rolname <> $4 AND NOT has_table_privilege(oid, 'registry_in_use', 'SELECT')), false) AS stuck,
			(SELECT coalesce(string_agg(DISTINCT usename, ', '), '') FROM pg_stat_activity
				WHERE datname = current_database() AND application_name = 'pregresso' AND usename <> session_user
					AND has_table_privilege(usesysid, 'decisions', 'DELETE')) AS mighty
		FROM pg_roles WHERE rolname = ANY ($1)`, postgres.Texts(wanted), roles.Portal, roles.Worker, roles.People)
	switch {
	case err != nil:
		return Finding{}, err
	case state.Present == 0:
		return Warning.found("There are no roles, so every program could change the register.").so(setUp), nil
	case state.Present < len(wanted), state.Stuck:
		return Danger.found("A role is missing, or lacks the privileges for its job.").so(setUp), nil
	case state.Rewrite:
		return Danger.found("A program's role can change or delete decisions.").so("Run `portal migrate`, and take the role out of any group that owns the tables."), nil
	case state.Mighty != "":
		return Warning.found("A program is connected as %s, which could change the register.", state.Mighty).
			so("Give each service its own role in PREGRESSO_DATABASE_URL."), nil
	}
	return fine("No program's role can change a decision."), nil
}
