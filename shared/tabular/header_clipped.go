package tabular

import (
	"fmt"
	"slices"
	"strings"

	"pregresso/shared/ident"
)

// SQL*Plus cuts a heading to its column's width: REG, DATA_DECE, and A for a column of S and N.

// clippedFrom gives the columns, still missing, of which the heading may be the start.
func (h *header) clippedFrom(heading string, columns []Column) []Column {
	start := ident.Fold(heading)
	if !h.Underlined || start == "" || heading != strings.ToUpper(heading) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(columns), func(c Column) bool {
		return h.places(c.Name) != nil || !c.hasName(func(name string) bool { return strings.HasPrefix(name, start) })
	})
}

// assignClipped takes the one column that fits, or the one of them that is required.
func (h *header) assignClipped(place int, columns []Column) bool {
	heading := h.Cells[place]
	fits, length := h.clippedFrom(heading, columns), len(ident.Fold(heading))
	// A short start, such as COD, could be any of the columns that we do not read.
	if len(fits) > 1 || length < 5 {
		fits = slices.DeleteFunc(fits, func(c Column) bool { return !c.Required })
	}
	if len(fits) != 1 || length < 3 {
		return false
	}
	h.assign(place, fits[0])
	// The region of residence and that of assistance are both REG.
	if twin := slices.Index(h.Cells[place+1:], heading); twin >= 0 {
		h.clash = fmt.Errorf("line %d: columns %d and %d are both headed %q, and either could be %s: export whole headings",
			h.Line, place+1, place+twin+2, heading, fits[0].Name)
	}
	return true
}

// doubtClipped notes the headings that were too short to take. Without its column, everyone would be assisted.
func (h *header) doubtClipped(columns []Column) {
	for _, heading := range h.ignored {
		var names []string
		for _, column := range h.clippedFrom(heading, columns) {
			names = append(names, column.Name)
		}
		if names != nil {
			h.doubts = append(h.doubts, Guess{Column: strings.Join(names, " or "), Rows: 1, FirstLine: h.Line,
				What: fmt.Sprintf("the column %q was not read, but may be this one with its heading cut short: if so, export whole headings", heading)})
		}
	}
}
