package imports

import (
	"context"
	"errors"
	"fmt"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"
)

// Shortcut lets the first load of a large table go straight into it, and so be written once and
// not twice. The table's unique index stands in for the search for repeats. If that or anything
// else turns out to need a closer look, the import starts again the long way.
type Shortcut struct {
	// Open is a query that says whether the table is empty.
	Open string
	// Table is the table with its columns, as COPY names them.
	Table string
	// Row turns a row's staged values into the table's, or gives nil for a row that must be staged.
	Row func(staged []any) []any
	// Clashes is a query that says whether a staged row concerns one that went straight in.
	Clashes string
	// Census stands in for [Kind.Census], since "staged" lacks the rows that went straight in.
	Census string
}

var errLongWay = errors.New("the shortcut is closed")

// takeShortcut decides whether to try it.
func (j *job) takeShortcut(ctx context.Context, tx *sqlx.Tx) error {
	if j.shortcut == nil {
		return nil
	}
	var open bool
	if err := tx.GetContext(ctx, &open, j.shortcut.Open); err != nil {
		return fmt.Errorf("look for stored %s: %w", j.kind.Name, err)
	}
	if !open {
		j.shortcut = nil
	}
	return nil
}

// leaveShortcut gives errLongWay if staging, which ended with err, has to be done again.
func (j *job) leaveShortcut(ctx context.Context, tx *sqlx.Tx, err error) error {
	var query string
	switch {
	case j.shortcut != nil:
		query = j.shortcut.Clashes
	case j.summary.sifted > 0:
		query = j.sieve.Clashes
	default:
		return err
	}
	server, refused := errors.AsType[*pq.Error](err)
	clashes := refused && server.Code.Name() == "unique_violation"
	if err == nil {
		err = tx.GetContext(ctx, &clashes, query)
	}
	if clashes {
		return errLongWay
	}
	return err
}
