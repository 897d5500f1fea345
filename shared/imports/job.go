package imports

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/tabular"
)

// job is one import under way.
type job struct {
	Flags
	kind       Kind
	shortcut   *Shortcut // Nil when every row is staged.
	sieve      *Sieve    // Likewise.
	sifting    *sifting
	record     []any // Used again for each row.
	conn       *sqlx.Conn
	options    tabular.Options
	reader     *tabular.Reader
	ascending  bool // Each row's key is greater than the last, so none is repeated.
	progress   progress
	rejects    *rejects
	summary    Summary
	committing bool
}

// attempt reads the file once, in one transaction.
func (j *job) attempt(ctx context.Context) (err error) {
	if j.reader, err = j.options.Open(j.File, j.kind.Columns); err != nil {
		return err
	}
	defer j.reader.Close()
	j.summary = Summary{DryRun: j.DryRun, Ignored: j.reader.Ignored(), name: j.kind.Name}
	if j.Replace {
		j.summary.retired = j.kind.Retired
	}
	j.rejects = &rejects{flags: j.Flags, header: j.reader.Header()}

	// Not tied to ctx, whose end would roll back under a COPY that is still being sent.
	tx, err := j.conn.BeginTxx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // Does nothing after a commit.
	if err := j.run(ctx, tx); err != nil {
		j.rejects.discard()
		return err
	}
	if j.DryRun {
		return nil
	}
	j.committing = true
	return tx.Commit()
}

func (j *job) run(ctx context.Context, tx *sqlx.Tx) error {
	if err := j.prepare(ctx, tx); err != nil {
		return err
	}
	if err := j.leaveShortcut(ctx, tx, j.stage(ctx, tx)); err != nil {
		return err
	}
	j.summary.Reading = j.reader.Reading()
	j.progress.say("checking")
	if err := j.check(ctx, tx); err != nil {
		return err
	}
	s := &j.summary
	switch good := s.Rows - s.Skipped; {
	case s.Skipped > 0 && (!j.SkipInvalid || good == 0):
		return &Refusal{Rows: s.Skipped, Faults: s.Faults, noneGood: good == 0}
	case good == 0 && j.Replace:
		return errors.New("the file has no rows, so it cannot be the full list")
	}
	// Before the commit, so that no row is dropped without a trace.
	if err := j.rejects.finish(); err != nil {
		return err
	}
	s.Rejects = j.rejects.path()

	j.progress.say("merging")
	// Nobody can be missing from a first load.
	counts, err := j.kind.Merge(ctx, tx, File{Replace: j.Replace && j.shortcut == nil, Has: j.reader.Has, Sifted: s.sifted > 0,

		accepted: j.AcceptMassChange, summary: s})
	s.Counts = Counts{Added: s.Added + counts.Added, Changed: counts.Changed, Retired: counts.Retired}
	if err != nil {
		return err
	}
	return j.census(ctx, tx)
}

func (j *job) key() string { return strings.Join(j.kind.Key, ", ") }

// prepare waits for any other import of this kind, and makes the temporary tables.
func (j *job) prepare(ctx context.Context, tx *sqlx.Tx) error {
	if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock(hashtext('import'), hashtext($1))`, j.kind.Name); err != nil {
		return fmt.Errorf("wait for other imports: %w", err)
	}
	_, err := tx.ExecContext(ctx, `
		SET LOCAL idle_in_transaction_session_timeout = '15min'; -- The file may come through a slow pipe.
		SET LOCAL work_mem = '128MB';
		SET LOCAL default_statistics_target = 10;
		CREATE TEMPORARY TABLE staged (line bigint, faulty boolean, `+j.kind.Staged+`) ON COMMIT DROP;
		CREATE TEMPORARY TABLE skipped ON COMMIT DROP AS SELECT `+j.key()+` FROM staged;
		CREATE TEMPORARY TABLE repeated (LIKE skipped) ON COMMIT DROP;
		CREATE TEMPORARY TABLE unsure (after text COLLATE "C", through text COLLATE "C") ON COMMIT DROP;
		CREATE TEMPORARY TABLE faults (line bigint, column_name text, cause text) ON COMMIT DROP`)
	if err != nil {
		return fmt.Errorf("make temporary tables: %w", err)
	}
	return j.takeShortcut(ctx, tx)
}
