package imports

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/postgres"
	"pregresso/shared/tabular"
)

// check finds the faults that lie between rows, and leaves only good rows in "staged", each key once.
func (j *job) check(ctx context.Context, tx *sqlx.Tx) error {
	// Nothing analyses a temporary table unasked.
	if _, err := tx.ExecContext(ctx, `ANALYZE staged`); err != nil {
		return fmt.Errorf("analyse rows: %w", err)
	}
	if err := j.checkRepeats(ctx, tx); err != nil {
		return fmt.Errorf("look for repeated rows: %w", err)
	}
	// Leaving a row out can put another at fault, so each finding starts the checks again.
	for {
		found, err := j.runChecks(ctx, tx)
		if err != nil {
			return err
		}
		if !found {
			return j.rejectFaults(ctx, tx)
		}
	}
}

// runChecks stops at the first check that finds faults.
func (j *job) runChecks(ctx context.Context, tx *sqlx.Tx) (bool, error) {
	if j.kind.Derive != "" {
		if _, err := tx.ExecContext(ctx, j.kind.Derive); err != nil {
			return false, fmt.Errorf("prepare the checks: %w", err)
		}
	}
	for _, check := range j.kind.Checks {
		found, err := Affected(ctx, tx, `INSERT INTO faults
			SELECT DISTINCT ON (line) line, $1::text, cause FROM (`+check.Query+`) found (line, cause) ORDER BY line, cause`, check.Column)
		if err != nil {
			return false, fmt.Errorf("check %s: %w", check.Column, err)
		}
		if found > 0 {
			return true, j.setAside(ctx, tx)
		}
	}
	return false, nil
}

// setAside moves the faulty rows from "staged" to "skipped".
func (j *job) setAside(ctx context.Context, tx *sqlx.Tx) error {
	for _, which := range []string{`faulty`, `line IN (SELECT line FROM faults)`} {
		_, err := tx.ExecContext(ctx, `WITH moved AS (DELETE FROM staged WHERE `+which+` RETURNING `+j.key()+`)
			INSERT INTO skipped SELECT * FROM moved`)
		if err != nil {
			return err
		}
	}
	return nil
}

// rejectFaults reports what the checks found. The rejected rows' cells come from a second reading.
func (j *job) rejectFaults(ctx context.Context, tx *sqlx.Tx) error {
	var again *tabular.Reader
	row := &tabular.Row{}
	defer func() {
		if again != nil {
			_ = again.Close()
		}
	}()
	return postgres.Each(ctx, tx, func(rows *sql.Rows) error {
		var fault tabular.Fault
		err := rows.Scan(&fault.Line, &fault.Column, &fault.Cause)
		if err == nil && j.SkipInvalid && again == nil {
			again, err = j.options.Open(j.File, j.kind.Columns)
		}
		for err == nil && j.SkipInvalid && row.Line < fault.Line {
			row, err = again.Next()
		}
		if err != nil {
			return fmt.Errorf("read the faulty rows again: %w", err)
		}
		return j.reject(row.Cells, []tabular.Fault{fault})
	}, `SELECT line, column_name, cause FROM faults ORDER BY line`)
}

// Affected runs a statement and returns how many rows it wrote.
func Affected(ctx context.Context, tx *sqlx.Tx, query string, args ...any) (int64, error) {
	result, err := tx.ExecContext(ctx, query, args...)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}
