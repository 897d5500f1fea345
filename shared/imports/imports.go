// Package imports is the way every file enters the database: rows stream through COPY into a
// temporary table, are checked against each other, and are merged in the same transaction, so that
// an import happens whole or not at all. A kind of import supplies only a [Kind].
package imports

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"pregresso/shared/postgres"
	"pregresso/shared/tabular"
)

// Kind is one sort of file.
type Kind struct {
	// Name is what the rows are, in the plural: "offices".
	Name    string
	Columns []tabular.Column
	// Staged defines the columns of the temporary table "staged", without constraints:
	// `code text COLLATE "C", name text`. The table also gets the column "line".
	Staged string
	// Key names the first columns of Staged, which identify a row and are text. Rows that repeat a
	// key count once if they agree, and are faults if they do not.
	Key []string
	// Parse returns a row's values in the order of Staged, and leaves its faults on the row.
	Parse func(*tabular.Row) []any
	// Derive is an optional script that makes temporary tables from "staged", for Checks and Merge.
	// It runs again whenever rows are left out.
	Derive string
	// Checks find what only the database can. They run in order, each without the rows already refused.
	Checks []Check
	// Merge writes "staged" into the real tables. The table "skipped" has the keys of the rows that
	// --skip-invalid left out: they are not missing from the file, so --replace must spare them.
	// It calls [File.Weigh], or is [Weighed].
	Merge Merge
	// Retired says what --replace does to the missing: "disabled".
	Retired string
	// Shortcut is optional.
	Shortcut *Shortcut
}

// Check is a query on "staged" that selects the line and the cause of each fault.
type Check struct {
	Column string
	Query  string
}

// File is what a merge needs to know beyond the rows.
type File struct {
	// Replace means that the file is a full list.
	Replace bool
	// Has reports whether the file has a column. One that it lacks should keep its stored values.
	Has func(column string) bool

	accepted bool
	summary  *Summary
}

// Counts is what a merge did. Queries can scan into it.
type Counts struct{ Added, Changed, Retired int64 }

// Flags is the command line of every import. Embed it in a kong command.
type Flags struct {
	File        string `arg:"" help:"CSV (commas, semicolons or tabs; may be gzipped) or an .xlsx workbook."`
	DryRun      bool   `help:"Check the file and say what would change, but change nothing."`
	Replace     bool   `help:"The file is the full list: whatever it lacks stops being active. Nothing is deleted."`
	SkipInvalid bool   `help:"Import the good rows, and write the faulty ones with their causes to a file."`
	Rejects     string `placeholder:"FILE" help:"Where --skip-invalid writes. By default beside the file, as FILE.rejected.csv. Never overwritten."`

	AcceptMassChange bool `help:"Go on even if the file changes something grave for an implausible share, such as taking cover from most people."`
}

// Run is [Flags.Load] for a command: it prints the summary, and shows progress on a terminal.
func (f Flags) Run(ctx context.Context, db *postgres.DB, kind Kind) error {
	summary, err := f.load(ctx, db, kind, terminal(os.Stderr))
	if err == nil {
		fmt.Print(summary)
	}
	return err
}

// Load imports the file. Faulty rows give a [*Refusal], and implausible changes a [*MassChange].
// The pool must have no statement time-out.
func (f Flags) Load(ctx context.Context, db *postgres.DB, kind Kind) (Summary, error) {
	return f.load(ctx, db, kind, io.Discard)
}

func (f Flags) load(ctx context.Context, db *postgres.DB, kind Kind, screen io.Writer) (Summary, error) {
	info, err := os.Stat(f.File)
	switch {
	case err != nil:
		return Summary{}, err
	case f.Rejects != "" && !f.SkipInvalid:
		return Summary{}, errors.New("--rejects needs --skip-invalid")
	case f.SkipInvalid && !info.Mode().IsRegular():
		return Summary{}, errors.New("--skip-invalid reads the file twice, so it needs an ordinary file")
	}
	conn, err := db.Connx(ctx)
	if err != nil {
		return Summary{}, err
	}
	defer conn.Close()

	j := &job{Flags: f, kind: kind, conn: conn, progress: newProgress(screen, info.Size())}
	defer j.progress.clear()
	if info.Mode().IsRegular() { // A pipe could not be read again.
		j.shortcut = kind.Shortcut
	}
	if err = j.attempt(ctx); errors.Is(err, errLongWay) {
		j.shortcut = nil
		err = j.attempt(ctx)
	}
	switch {
	case err == nil:
		return j.summary, nil
	case j.committing:
		return Summary{}, fmt.Errorf("%s: the commit was not confirmed, so import it again, which does no harm: %w", f.File, err)
	case ctx.Err() != nil:
		err = errors.New("interrupted")
	}
	return Summary{}, fmt.Errorf("%s: nothing was changed: %w", f.File, err)
}
