package monitor

import (
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/tally"
)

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

// protect withholds each chart whose hidden counts rounding does not save. Columns with the same
// sum may divide the same decisions, under whatever heading, so each says something of the others.
func protect(charts ...*chart) {
	totals := map[int64]span{}
	for _, c := range charts {
		for i, total := range c.sums() {
			// Four rows under "fewer than 5" are 1 each. Three go too, or a withheld table would mean 4.
			_, hidden := c.column(i)
			c.Withheld = c.Withheld || mask(total).Few && hidden >= threshold-2
		}
		if c.Withheld || len(c.Rows) == 0 {
			continue
		}
		for i, total := range c.sums() {
			known, found := totals[total]
			if !found {
				known = spanOf(total)
			}
			sum, _ := c.column(i)
			totals[total] = span{max(known.least, sum.least), min(known.most, sum.most)}
		}
	}
	for _, c := range charts {
		for i, exact := range c.sums() {
			sum, hidden := c.column(i)
			total, few := totals[exact], spanOf(1)
			// What is left for a hidden cell when the others are at their greatest, and at their least.
			least, most := max(few.least, total.least-sum.most+few.most), min(few.most, total.most-sum.least+few.least)
			c.Withheld = c.Withheld || hidden > 0 && least == most
		}
	}
}

// officesShow reports whether the offices' hidden counts are given away by a sum that is in
// another table: their region's decisions, or all the answers at counters.
func officesShow(all figures) bool {
	var every []int64
	opposed, revoked := map[ident.Region][]int64{}, map[ident.Region][]int64{}
	for _, o := range all.Offices {
		every = append(every, o.Opposed, o.Revoked)
		opposed[o.Region], revoked[o.Region] = append(opposed[o.Region], o.Opposed), append(revoked[o.Region], o.Revoked)
	}
	for region, whole := range sumBy(all.Lines, func(l tally.Line) ident.Region { return l.Region }) {
		if fills(opposed[region], whole.Opposed) || fills(revoked[region], whole.Revoked) {
			return true
		}
	}
	byVia := stepsBy(all.Usage, func(u tally.Usage) consent.Via { return u.Via })
	return fills(every, byVia[consent.ViaCounter][tally.Answered])
}

// fills reports whether parts, at their least, leave no room in the whole: each hidden one is then 1.
func fills(parts []int64, whole int64) bool {
	least, hidden := int64(0), false
	for _, part := range parts {
		least, hidden = least+spanOf(part).least, hidden || mask(part).Few
	}
	return hidden && least == spanOf(whole).most
}
