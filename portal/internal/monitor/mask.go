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

// column is the span of a series' sum as its cells alone tell it, and how many of them are hidden.
func (c chart) column(i int) (sum span, hidden int) {
	for _, r := range c.Rows {
		cell := spanOf(r.Values[i])
		sum = span{sum.least + cell.least, sum.most + cell.most}
		if c.Series[i].show(r.Values[i]).Few {
			hidden++
		}
	}
	return sum, hidden
}

// protect withholds each chart whose hidden counts rounding does not save. The charts divide the
// same totals, so each says something of the others.
func protect(charts ...*chart) {
	totals := map[string]span{}
	for _, c := range charts {
		for i, total := range c.sums() {
			// Four rows under "fewer than 5" are 1 each. Three go too, or a withheld table would mean 4.
			_, hidden := c.column(i)
			c.Withheld = c.Withheld || mask(total).Few && hidden >= threshold-2
		}
		if c.Withheld || len(c.Rows) == 0 {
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
			sum, hidden := c.column(i)
			total, few := totals[s.Key], spanOf(1)
			// What is left for a hidden cell when the others are at their greatest, and at their least.
			least, most := max(few.least, total.least-sum.most+few.most), min(few.most, total.most-sum.least+few.least)
			c.Withheld = c.Withheld || hidden > 0 && least == most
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
