package tabular

import (
	"fmt"
	"slices"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/tabular/internal/format"
)

// Column is one that an import reads. Headings match it whatever their case, accents, spaces and
// punctuation, so "Codice fiscale" covers CODICE_FISCALE too.
type Column struct {
	Name     string
	Aliases  []string
	Required bool // The header must have it. Whether a cell may be empty is for the row's parser.
	// Several lets more than one heading name it, as a region's code and its name do. Read it with [Row.Region].
	Several bool
}

func (c Column) hasName(matches func(folded string) bool) bool {
	return matches(ident.Fold(c.Name)) || slices.ContainsFunc(c.Aliases, func(name string) bool { return matches(ident.Fold(name)) })
}

// header is a row read as headings.
type header struct {
	format.Header
	found   []foundColumn
	names   []string // For each heading, its column's name, if it has one.
	ignored []string
	missing []Column
	clash   error
	doubts  []Guess
}

type foundColumn struct {
	name   string
	places []int
}

func readHeader(row format.Header, columns []Column) header {
	h := header{Header: row, names: make([]string, len(row.Cells))}
	for place, heading := range row.Cells {
		if folded := ident.Fold(heading); folded != "" {
			if i := slices.IndexFunc(columns, func(c Column) bool { return c.hasName(func(name string) bool { return name == folded }) }); i >= 0 {
				h.assign(place, columns[i])
			}
		}
	}
	for place, heading := range row.Cells {
		if heading != "" && h.names[place] == "" && !h.assignClipped(place, columns) {
			h.ignored = append(h.ignored, heading)
		}
	}
	for _, column := range columns {
		if column.Required && h.places(column.Name) == nil {
			h.missing = append(h.missing, column)
		}
	}
	h.doubtClipped(columns)
	return h
}

func (h *header) assign(place int, column Column) {
	if taken := h.places(column.Name); taken != nil && !column.Several {
		h.clash = fmt.Errorf("line %d: columns %d (%q) and %d (%q) both mean %s: remove or rename one",
			h.Line, taken[0]+1, h.Cells[taken[0]], place+1, h.Cells[place], column.Name)
	}
	if i := slices.IndexFunc(h.found, func(c foundColumn) bool { return c.name == column.Name }); i >= 0 {
		h.found[i].places = append(h.found[i].places, place)
	} else {
		h.found = append(h.found, foundColumn{column.Name, []int{place}})
	}
	h.names[place] = column.Name
}

// places is asked for every cell, and a short list is quicker than a map.
func (h *header) places(column string) []int {
	for i := range h.found {
		if h.found[i].name == column {
			return h.found[i].places
		}
	}
	return nil
}

func (h *header) complete() bool { return len(h.missing) == 0 && len(h.found) > 0 }

// err says why the row will not do as a header.
func (h *header) err() error {
	if h.complete() {
		return h.clash
	}
	var wanted []string
	for _, column := range h.missing {
		name := column.Name
		if len(column.Aliases) > 0 {
			name += fmt.Sprintf(" (or %q)", column.Aliases[0])
		}
		wanted = append(wanted, name)
	}
	if len(h.found) == 0 {
		return fmt.Errorf("no header in the first %d rows: one row must name the columns %s", format.MaxTitleRows, strings.Join(wanted, " and "))
	}
	return fmt.Errorf("line %d: the header lacks the column %s", h.Line, strings.Join(wanted, " and "))
}
