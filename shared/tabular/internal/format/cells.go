package format

import (
	"math"
	"slices"
	"strconv"
)

// noResult stands for a cell with an error, or a formula saved without its result: that is not an empty cell.
const noResult = "#N/A"

// numberText writes a number cell as a faithful CSV export would.
func numberText(value string) (string, error) {
	number, err := strconv.ParseFloat(value, 64)
	if math.Abs(number) >= 1e15 { // Only 15 digits survive, so it must not pass for a whole code.
		return strconv.FormatFloat(number, 'E', 14, 64), err
	}
	return strconv.FormatFloat(number, 'f', -1, 64), err
}

// put sets a cell by its column, from 0.
func put(cells []string, column int, text string) ([]string, error) {
	switch text = trim(text); {
	case text == "" && column >= len(cells):
		return cells, nil
	case column < 0 || column >= maxColumns:
		return nil, errWide
	}
	for len(cells) <= column {
		cells = append(cells, "")
	}
	cells[column] = text
	return cells, nil
}

// span is a range of merged cells, both ends included.
type span struct {
	top, bottom int
	left, right int
	text        string
	overflow    bool // The text only runs over its empty neighbours.
}

// merges gives each cell of a merged range the text that the sheet shows there.
type merges struct {
	open []span
	// across is the header's width, once it is found. Until then nothing spreads sideways, so that a
	// wide heading names one column.
	across int
}

// begin notes a range whose first cell is in the row being read.
func (m *merges) begin(line, column, rows, columns int) {
	if rows > 1 || columns > 1 {
		rows, columns = min(max(rows, 1), math.MaxInt32), min(max(columns, 1), maxColumns)
		m.open = append(m.open, span{top: line, bottom: line + rows - 1, left: column, right: column + columns - 1})
	}
}

func (m *merges) covers(line, column int) bool {
	return slices.ContainsFunc(m.open, func(s span) bool { return line <= s.bottom && s.left <= column && column <= s.right })
}

// fill completes a row. One with nothing of its own stays empty.
func (m *merges) fill(line int, cells []string) (record Record, err error) {
	m.open = slices.DeleteFunc(m.open, func(s span) bool { return s.bottom < line })
	if len(m.open) > maxOpenMerges {
		return Record{}, errMerges
	}
	for i := 0; i < len(m.open) && width(cells) > 0; i++ {
		s := &m.open[i]
		if s.overflow {
			continue
		}
		if s.top == line && s.left < len(cells) {
			s.text = cells[s.left]
		}
		for column := s.left; column <= max(s.left, min(s.right, m.across-1)) && err == nil; column++ {
			cells, err = put(cells, column, s.text)
		}
	}
	return Record{Line: line, Cells: cells}, err
}
