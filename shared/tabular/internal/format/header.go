package format

import (
	"errors"
	"io"
	"slices"
	"strings"
)

// Judge says how many of the wanted columns a row names, and whether that is all that are needed.
// A database client underlines its headings, and may have clipped them.
type Judge func(cells []string, underlined bool) (named int, complete bool)

// Header is a row read as headings.
type Header struct {
	Line       int
	Cells      []string
	Underlined bool
	Complete   bool

	named int
}

func (h Header) beats(other Header) bool {
	if h.Complete != other.Complete {
		return h.Complete
	}
	return h.named > other.named
}

// findHeader reads up to the first complete header. Failing that, it returns the row that came closest.
func (t *table) findHeader(judge Judge) (best Header, err error) {
	for range MaxTitleRows {
		record, err := t.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return best, err
		}
		h := Header{Line: record.Line, Cells: slices.Clone(record.Cells), Underlined: t.underlined[record.Line]}
		if h.named, h.Complete = judge(h.Cells, h.Underlined); !h.Complete && t.merges != nil && width(h.Cells) == 1 {
			t.trySplitting(&h, judge)
		}
		if h.Complete {
			if t.merges != nil {
				t.merges.across = len(h.Cells)
			}
			return h, nil
		}
		if h.beats(best) {
			best = h
		}
	}
	return best, nil
}

// trySplitting is for a CSV file that a spreadsheet opened with the wrong delimiter, and saved.
func (t *table) trySplitting(h *Header, judge Judge) {
	for _, d := range delimiters {
		cells := splitCell(h.Cells[0], d.mark)
		if named, complete := judge(cells, false); complete {
			h.Cells, h.named, h.Complete = cells, named, true
			t.source, t.kind, t.positional = oneColumn{t.source, d.mark}, t.kind+" with each row in one cell", true
			return
		}
	}
}

type oneColumn struct {
	source
	delimiter string
}

func (o oneColumn) next() (Record, error) {
	record, err := o.source.next()
	switch n := width(record.Cells); {
	case n == 1:
		record.Cells = splitCell(record.Cells[0], o.delimiter)
	case n > 1:
		record.Fault = errors.New("the header lies in one cell, and this row spreads over several")
	}
	return record, err
}

// splitCell reads a cell as a whole row. One that is no sound row stays as it is.
func splitCell(cell, delimiter string) []string {
	cells, err := splitLine(nil, cell, delimiter, func() (string, error) { return "", io.EOF })
	if err != nil || !strings.Contains(cell, delimiter) {
		return []string{cell}
	}
	return cells
}

// width counts cells up to the last that is not empty.
func width(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}
