package monitor

import (
	"fmt"
	"slices"
)

// tone is how a series is filled. The three differ without colour too.
type tone string

const (
	solid   tone = "solid"
	hollow  tone = "hollow"
	striped tone = "striped"
)

// series is a column of a table. One without a tone is left out of the drawing.
type series struct {
	Key  string
	Tone tone
}

// chart is a table, and the drawing of it.
type chart struct {
	ID      string
	Title   string // The keys of the title and of the first column's heading.
	Heading string
	Series  []series
	Rows    []row
	// Partial rows make no total. Withheld ones are not shown: see [protect].
	Partial, Withheld bool
}

type row struct {
	Label, Detail string
	// Values are exact, and Counts are what a page may show of them.
	Values []int64
	Counts []count
	// Stack is the row's bar or column.
	Stack []segment
}

// segment is a stretch of an axis. In percent, so that the drawing fits any width and its text does not shrink.
type segment struct {
	Tone        tone
	Start, Size percent
}

type percent float64

func (p percent) String() string { return fmt.Sprintf("%.2f%%", float64(p)) }

// Top is where the segment begins on an axis that runs downward, as SVG's does.
func (s segment) Top() percent { return max(0, 100-s.Start-s.Size) }

func (c *chart) add(label string, values ...int64) *row {
	c.Rows = append(c.Rows, row{Label: label, Values: values, Counts: c.show(values)})
	return &c.Rows[len(c.Rows)-1]
}

func (c chart) show(values []int64) []count {
	counts := make([]count, len(values))
	for i, value := range values {
		counts[i] = c.Series[i].show(value)
	}
	return counts
}

// Legend is the series that are drawn.
func (c chart) Legend() []series {
	return slices.DeleteFunc(slices.Clone(c.Series), func(s series) bool { return s.Tone == "" })
}

// Totals is the sum of each column.
func (c chart) Totals() []count { return c.show(c.sums()) }

func (c chart) sums() []int64 {
	totals := make([]int64, len(c.Series))
	for _, r := range c.Rows {
		for i, value := range r.Values {
			totals[i] += value
		}
	}
	return totals
}

func (c chart) length(r row) (drawn int64) {
	for i, s := range c.Series {
		if s.Tone != "" {
			drawn += r.Counts[i].N
		}
	}
	return drawn
}

func (c chart) longest() (longest int64) {
	for _, r := range c.Rows {
		longest = max(longest, c.length(r))
	}
	return longest
}

// draw stacks each row's values on an axis that ends at full. With 0, each row fills the axis.
func (c chart) draw(full int64) chart {
	for n, r := range c.Rows {
		axis, start := max(full, c.length(r)), percent(0)
		for i, s := range c.Series {
			if s.Tone != "" && r.Counts[i].N > 0 {
				size := 100 * percent(r.Counts[i].N) / percent(axis)
				c.Rows[n].Stack = append(c.Rows[n].Stack, segment{s.Tone, start, size})
				start += size
			}
		}
	}
	return c
}

// bars draws every row to the scale of the longest.
func (c chart) bars() chart { return c.draw(c.longest()) }
