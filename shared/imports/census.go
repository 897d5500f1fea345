package imports

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/ident"
)

// Share is how many of a file's records are in a region, and in one state.
type Share struct {
	Region ident.Region // Empty for those of the whole country.
	State  string       // Empty for the usual one.
	Count  int64
}

// census counts the merged file by region: a code that was taken for the wrong one shows by its name.
func (j *job) census(ctx context.Context, tx *sqlx.Tx) error {
	query := j.kind.Census
	if j.shortcut != nil {
		query = j.shortcut.Census
	}
	if query == "" {
		return nil
	}
	var shares []Share
	err := tx.SelectContext(ctx, &shares, `SELECT region, state, count(*) FROM (`+query+`) found (region, state) GROUP BY 1, 2`)
	if err != nil {
		return fmt.Errorf("count by region: %w", err)
	}
	j.summary.Shares = append(j.summary.Shares, shares...)
	slices.SortFunc(j.summary.Shares, func(a, b Share) int { return cmp.Or(cmp.Compare(a.Region, b.Region), cmp.Compare(a.State, b.State)) })
	return nil
}

func writeShares(text *strings.Builder, name string, shares []Share) {
	if len(shares) > 0 {
		fmt.Fprintf(text, "The file's %s, by region:\n", name)
	}
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for len(shares) > 0 {
		region, all, states := shares[0].Region, int64(0), ""
		for ; len(shares) > 0 && shares[0].Region == region; shares = shares[1:] {
			if all += shares[0].Count; shares[0].State != "" {
				states += fmt.Sprintf(", %d %s", shares[0].Count, shares[0].State)
			}
		}
		fmt.Fprintf(table, "  %s\t%d%s\n", cmp.Or(region.Name(), "All of Italy"), all, strings.Replace(states, ", ", ", of which ", 1))
	}
	_ = table.Flush() // A Builder never fails.
}
