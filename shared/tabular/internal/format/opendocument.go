package format

import (
	"cmp"
	"errors"
	"io"
	"math"
	"strings"
)

// openDocumentTables gives the visible sheets of an .ods workbook, packed or flat.
func openDocumentTables(content *part) tables {
	return func(yield func(table, error) bool) {
		hidden, style := map[string]bool{}, ""
		for len(hidden) <= maxTables {
			element, err := content.seek("", "style", "table-properties", "table")
			switch {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				yield(table{}, err)
				return
			case element.Name.Local == "style":
				style = attribute(element, "name")
			case attribute(element, "display") == "false":
				hidden[style[:min(len(style), 200)]] = true
			case element.Name.Local == "table" && !hidden[attribute(element, "style-name")]:
				rows := &openSheet{content: content}
				if !yield(table{source: rows, kind: "an .ods workbook", merges: &rows.merges}, nil) {
					return
				}
			}
		}
		yield(table{}, errManyTables)
	}
}

type openSheet struct {
	content *part
	merges  merges
	line    int
}

type openCell struct {
	Repeated    int     `xml:"number-columns-repeated,attr"`
	Rows        int     `xml:"number-rows-spanned,attr"`
	Columns     int     `xml:"number-columns-spanned,attr"`
	Type        string  `xml:"value-type,attr"`
	Formula     string  `xml:"formula,attr"`
	Number      string  `xml:"value,attr"`
	Date        string  `xml:"date-value,attr"`
	Boolean     string  `xml:"boolean-value,attr"`
	StringValue *string `xml:"string-value,attr"`
	Paragraphs  []prose `xml:"p"`
}

// next gives a repeated row once: the empty ones below a table come by the million.
func (s *openSheet) next() (Record, error) {
	var row struct {
		Repeated int        `xml:"number-rows-repeated,attr"`
		Cells    []openCell `xml:",any"` // Those that a merge covers too.
	}
	if err := s.content.decodeNext("table", "table-row", &row); err != nil {
		return Record{}, err
	}
	line := s.line + 1
	s.line += min(max(row.Repeated, 1), math.MaxInt32)
	var cells []string
	column := 0
	for _, cell := range row.Cells {
		text, err := cell.show()
		s.merges.begin(line, column, cell.Rows, cell.Columns)
		end := column + min(max(cell.Repeated, 1), maxColumns+1)
		for ; column < end && text != "" && err == nil; column++ {
			cells, err = put(cells, column, text)
		}
		if column = end; err != nil {
			return Record{}, damaged(err)
		}
	}
	return s.merges.fill(line, cells)
}

func (c openCell) show() (string, error) {
	switch {
	case c.Type == "error":
		return noResult, nil
	case c.Date != "" || c.Boolean != "":
		return cmp.Or(c.Date, c.Boolean), nil
	case c.Number != "" && c.Type != "string":
		return numberText(c.Number)
	case c.StringValue != nil:
		return *c.StringValue, nil
	case c.Formula != "" && c.Paragraphs == nil:
		return noResult, nil
	}
	var text strings.Builder
	for _, paragraph := range c.Paragraphs {
		text.WriteString(string(paragraph) + "\n")
	}
	return trim(text.String()), nil
}
