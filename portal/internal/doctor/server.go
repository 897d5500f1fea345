package doctor

import (
	"context"
	"errors"
	"strings"
	"time"

	"pregresso/shared/postgres"
)

func (in Installation) fsync(ctx context.Context) (Finding, error) {
	var off []string
	err := in.DB.SelectContext(ctx, &off, `SELECT name FROM unnest('{fsync,full_page_writes}'::text[]) name WHERE current_setting(name) = 'off'`)
	if len(off) > 0 {
		return Danger.found("PostgreSQL runs without %s, so a power cut can destroy decisions that have a receipt.", strings.Join(off, " and ")).
			so("Set fsync = on and full_page_writes = on in postgresql.conf, and reload."), nil
	}
	return fine("fsync and full_page_writes are on."), err
}

func (in Installation) synchronousCommit(ctx context.Context) (Finding, error) {
	// A setting for one role is not in this session, and the portal has a role of its own.
	var weak []string
	err := in.DB.SelectContext(ctx, &weak, `
		SELECT DISTINCT value FROM (
			SELECT current_setting('synchronous_commit')
			UNION ALL SELECT lower(split_part(setting, '=', 2)) FROM pg_db_role_setting, unnest(setconfig) setting
			WHERE setting LIKE 'synchronous_commit=%' AND setrole::regrole::text LIKE 'pregresso%'
				AND setdatabase IN (0, (SELECT oid FROM pg_database WHERE datname = current_database()))
		) settings (value)
		WHERE value IN ('off', 'false', 'no', '0') OR value = 'local' AND current_setting('synchronous_standby_names') <> '' ORDER BY value`)
	const remedy = "Set synchronous_commit = on, and remove any other value set with ALTER DATABASE or ALTER ROLE."
	switch {
	case len(weak) == 0:
		return fine("Commits wait for the disk."), err
	case weak[0] == "local":
		return Danger.found("synchronous_commit is local, so a receipt does not wait for the standby.").so(remedy), nil
	}
	return Danger.found("synchronous_commit is off. Decisions still wait for the disk, but a crash can undo a period's extension or hold.").so(remedy), nil
}

func (in Installation) standbys(ctx context.Context) (Finding, error) {
	var server struct {
		Standby, Synchronous bool
		Connected            int
	}
	err := in.DB.GetContext(ctx, &server, `SELECT pg_is_in_recovery() AS standby,
		current_setting('synchronous_standby_names') <> '' AS synchronous, (SELECT count(*) FROM pg_stat_replication) AS connected`)
	switch {
	case err != nil:
		return Finding{}, err
	case server.Standby:
		return Danger.found("This server is a standby: no program works on it.").so("Point PREGRESSO_DATABASE_URL at the primary, or list every server in it."), nil
	case !server.Synchronous:
		return Warning.found("No standby is synchronous (connected: %d), so receipts would not survive the loss of this machine.", server.Connected).
			so("Run two standbys, and name them in synchronous_standby_names."), nil
	}
	if err = in.DB.Confirm(ctx); errors.Is(err, postgres.ErrUnconfirmed) {
		return Danger.found("No synchronous standby answers (connected: %d), so nobody gets a receipt.", server.Connected).
			so("Bring the standby back. To go on without one, empty synchronous_standby_names and reload."), nil
	}
	if server.Connected < 2 {
		return Warning.found("Fewer than two standbys are connected, so decisions stop if one does.").
			so("Add another, and set synchronous_standby_names to ANY 1 of them."), err
	}
	return fine("Commits reach a synchronous standby (connected: %d).", server.Connected), err
}

func (in Installation) clock(ctx context.Context) (Finding, error) {
	var theirs time.Time
	before := time.Now()
	if err := in.DB.GetContext(ctx, &theirs, `SELECT clock_timestamp()`); err != nil {
		return Finding{}, err
	}
	apart := max(before.Sub(theirs), time.Until(theirs))
	if apart < 2*time.Second {
		return fine("The database's clock agrees with this machine's."), nil
	}
	level := Warning
	if apart > time.Minute {
		level = Danger
	}
	return level.found("The database's clock and this machine's are %s apart.", apart.Round(time.Second)).
		so("Keep both right with NTP. The database's alone decides the deadline."), nil
}

func (in Installation) schema(ctx context.Context) (Finding, error) {
	err := in.DB.CheckSchema(ctx)
	if err != nil && errors.Unwrap(err) == nil {
		return Danger.found("The schema is older than this program, so the other checks were left out.").so("Run `portal migrate`."), nil
	}
	return fine("The schema is up to date."), err
}
