package imports

import (
	"context"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"
)

// MassChange is the error of a file that changes something grave for an implausible share.
type MassChange struct {
	Changes []Change

	understood string
}

func (m *MassChange) Error() string {
	var text strings.Builder
	text.WriteString("this file changes more than is plausible")
	for _, change := range m.Changes {
		text.WriteString("\n  " + change.String())
	}
	text.WriteString("\nCheck that it is the right file, that it is whole, and that its columns are what their headings say." +
		"\nIf all this is meant, add --accept-mass-change.\n" + m.understood)
	return strings.TrimSpace(text.String())
}

// Weigh notes the file's grave changes for the summary. It gives a [*MassChange] if one is over
// its limit and the administrator has not accepted that.
func (f File) Weigh(ctx context.Context, tx *sqlx.Tx, risks []Risk) error {
	var excessive []Change
	for _, risk := range risks {
		change, err := risk.weigh(ctx, tx)
		if err != nil {
			return fmt.Errorf("count %s: %w", risk.What, err)
		}
		if change.Count > 0 && f.summary != nil {
			f.summary.Grave = append(f.summary.Grave, change)
		}
		if change.Excess != "" {
			excessive = append(excessive, change)
		}
	}
	if excessive == nil || f.accepted {
		return nil
	}
	stop := &MassChange{Changes: excessive}
	if f.summary != nil {
		stop.understood = f.summary.understood()
	}
	return stop
}

// Merge is the function of [Kind.Merge].
type Merge = func(context.Context, *sqlx.Tx, File) (Counts, error)

// Weighed guards the merge into a small table. The risks are weighed after it, and can compare
// with the temporary table "was", a copy of the table from before.
func Weighed(table string, merge Merge, risks ...Risk) Merge {
	return func(ctx context.Context, tx *sqlx.Tx, file File) (Counts, error) {
		if _, err := tx.ExecContext(ctx, `CREATE TEMPORARY TABLE was ON COMMIT DROP AS TABLE `+table); err != nil {
			return Counts{}, fmt.Errorf("copy %s: %w", table, err)
		}
		counts, err := merge(ctx, tx, file)
		if err != nil {
			return counts, err
		}
		return counts, file.Weigh(ctx, tx, risks)
	}
}
