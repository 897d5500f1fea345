package monitor

import (
	"fmt"
	"slices"
	"testing"
)

// splits lists every way to share a total among at most four rows.
func splits(total int64, rows int) (all [][]int64) {
	if total == 0 {
		return [][]int64{nil}
	}
	for first := int64(1); first <= total && rows > 0; first++ {
		for _, rest := range splits(total-first, rows-1) {
			all = append(all, append([]int64{first}, rest...))
		}
	}
	return all
}

func chartOf(values []int64) *chart {
	c := &chart{Series: countSeries}
	for _, value := range values {
		c.add("", value)
	}
	*c = c.bars()
	return c
}

func (c chart) appearance() string {
	seen := fmt.Sprint(c.Totals())
	for _, r := range c.Rows {
		if !c.Withheld {
			seen += fmt.Sprint(r.Counts, r.Stack)
		}
	}
	return seen
}

func TestNoTwoTablesOfOneTotalGiveAHiddenCountAway(t *testing.T) {
	type cell struct {
		page string
		row  int
	}
	possible := map[cell][]int64{} // The true counts behind each hidden one, over all that look alike.
	note := func(at cell, n int64) {
		if mask(n).Few && !slices.Contains(possible[at], n) {
			possible[at] = append(possible[at], n)
		}
	}
	for total := range int64(15) {
		for _, first := range splits(total, 4) {
			for _, second := range splits(total, 3) {
				a, b := chartOf(first), chartOf(second)
				protect(a, b)
				page := a.appearance() + b.appearance()
				note(cell{page, -1}, total)
				for table, c := range []*chart{a, b} {
					for i, r := range c.Rows {
						if !c.Withheld {
							note(cell{page, 10*table + i}, r.Values[0])
						}
					}
				}
			}
		}
	}
	for at, values := range possible {
		if len(values) == 1 {
			t.Fatalf("row %d can only be %d in %s", at.row, values[0], at.page)
		}
	}
	if len(possible) < 100 {
		t.Errorf("only %d hidden counts were shown at all", len(possible))
	}
}
