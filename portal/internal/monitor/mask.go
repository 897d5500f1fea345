package monitor

// threshold is the least count of decisions that is shown, and the step in which greater ones are.
const threshold = 5

// count is a figure as it may be shown. Even a bar's length comes from here, not from the true one.
type count struct {
	N   int64
	Few bool // From 1 to 4. N is then only something to draw.
}

// mask hides a small count, and rounds any other down: exact totals would give a hidden one away by subtraction.
func mask(n int64) count {
	if 0 < n && n < threshold {
		return count{threshold / 2, true}
	}
	return count{N: n - n%threshold}
}

// span is what a reader can tell of a masked count, or of a sum of them.
type span struct{ least, most int64 }

func spanOf(n int64) span {
	if n == 0 {
		return span{}
	}
	floor := n - n%threshold
	return span{max(1, floor), floor + threshold - 1}
}

// column is the span of a series' sum, as its cells alone tell it, and whether any of them is hidden.
func (c chart) column(i int) (sum span, hides bool) {
	for _, r := range c.Rows {
		cell := spanOf(r.Values[i])
		sum, hides = span{sum.least + cell.least, sum.most + cell.most}, hides || mask(r.Values[i]).Few
	}
	return sum, hides
}

// protect withholds each chart whose hidden counts rounding does not save: four rows under a total
// of "fewer than 5" are 1 each. The charts divide the same totals, so each says something of the others.
func protect(charts ...*chart) {
	totals := map[string]span{}
	for _, c := range charts {
		if len(c.Rows) == 0 {
			continue
		}
		for i, s := range c.Series {
			known, found := totals[s.Key]
			if !found {
				known = spanOf(c.sums()[i])
			}
			sum, _ := c.column(i)
			totals[s.Key] = span{max(known.least, sum.least), min(known.most, sum.most)}
		}
	}
	for _, c := range charts {
		for i, s := range c.Series {
			sum, hides := c.column(i)
			total, hidden := totals[s.Key], spanOf(1)
			// What is left for a hidden cell when the others are at their greatest, and at their least.
			least, most := max(hidden.least, total.least-sum.most+hidden.most), min(hidden.most, total.most-sum.least+hidden.least)
			c.Withheld = c.Withheld || hides && least == most && !s.exact()
		}
	}
}

// exact reports whether a series counts failures, which hold no decision and are no part of any sum that does.
func (s series) exact() bool { return s.Key == "monitor.failed" || s.Key == "monitor.stopped" }

func (s series) show(n int64) count {
	if s.exact() {
		return count{N: n}
	}
	return mask(n)
}
