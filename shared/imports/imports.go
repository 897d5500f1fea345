// Package imports is the way every file enters the database: rows stream through COPY into a
// temporary table, are checked against each other, and are merged in the same transaction, so that
// an import happens whole or not at all. A kind of import supplies only a [Kind].
package imports

import (
	"context"

	"github.com/jmoiron/sqlx"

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
	// Combine is optional. It may rewrite or delete rows of "staged" that share a key, before they
	// are compared. The table "repeated" has those keys. Its note goes into the summary.
	Combine func(context.Context, *sqlx.Tx) (note string, err error)
	// Derive is an optional script that makes temporary tables from "staged", for Checks and Merge.
	// It runs again whenever rows are left out.
	Derive string
	// Checks find what only the database can. They run in order, each without the rows already refused.
	Checks []Check
	// Merge writes "staged" into the real tables. The table "skipped" has the keys of the rows that
	// --skip-invalid left out: they are not missing from the file, so --replace must spare them.
	// It calls [File.Weigh], or is [Weighed].
	Merge Merge
	// Census is an optional query that selects, after the merge, the region and the state of each
	// of the file's records. The usual state is empty.
	Census string
	// Retired says what --replace does to the missing: "disabled".
	Retired string
	// Shortcut and Sieve are optional.
	Shortcut *Shortcut
	Sieve    *Sieve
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
	// Sifted means that a [Sieve] kept unchanged rows out of "staged".
	Sifted bool

	accepted bool
	summary  *Summary
}

// Counts is what a merge did. Queries can scan into it.
type Counts struct{ Added, Changed, Retired int64 }
