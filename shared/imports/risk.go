package imports

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/ident"
)

// Risk is a grave change. It happens to a few every day, and to many when the file is wrong.
type Risk struct {
	// What names the records: "people who lose their cover".
	What string
	// Hit selects the region of each record that the change befalls, and Among that of each one
	// that it could have befallen.
	Hit, Among string
	Limit
}

// Limit says how many is too many, in all or in any one region.
type Limit struct {
	Spared  int64 // So many always pass, which leaves small installations alone.
	Percent int64
	Most    int64 // If not 0, more never pass: a small share of a country is still a crowd.
}

func (l Limit) passes(hit, among int64) bool {
	return hit <= l.Spared || among == 0 || hit*100 <= among*l.Percent && (l.Most == 0 || hit <= l.Most)
}

// Change is a [Risk] that a file brings about.
type Change struct {
	What  string
	Count int64
	// Excess says where it is over its limit, as "990 of 1000". It is empty for a plausible change.
	Excess string
}

func (c Change) String() string {
	if c.Excess == "" {
		return fmt.Sprintf("%s: %d", c.What, c.Count)
	}
	return fmt.Sprintf("%s: %s", c.What, c.Excess)
}

// weigh counts Among only when it matters, since that can take a reading of the whole table.
func (r Risk) weigh(ctx context.Context, tx *sqlx.Tx) (Change, error) {
	hit, all, err := countByRegion(ctx, tx, r.Hit)
	change := Change{What: r.What, Count: all}
	if err != nil || all <= r.Spared {
		return change, err
	}
	among, everyone, err := countByRegion(ctx, tx, r.Among)
	if !r.passes(all, everyone) {
		change.Excess = fmt.Sprintf("%d of %d", all, everyone)
		return change, err
	}
	// A small region that is wholly missing is lost in the country's total.
	for _, region := range ident.Regions() {
		if !r.passes(hit[region], among[region]) {
			change.Excess = fmt.Sprintf("%d, with %d of %d in %s", all, hit[region], among[region], region.Name())
			break
		}
	}
	return change, err
}

func countByRegion(ctx context.Context, tx *sqlx.Tx, query string) (counts map[ident.Region]int64, all int64, err error) {
	var rows []struct {
		Region ident.Region
		Count  int64
	}
	err = tx.SelectContext(ctx, &rows, `SELECT region, count(*) FROM (`+query+`) found (region) GROUP BY region`)
	counts = map[ident.Region]int64{}
	for _, row := range rows {
		counts[row.Region] = row.Count
		all += row.Count
	}
	return counts, all, err
}
