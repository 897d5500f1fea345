package format

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

type htmlTable struct {
	*page
	merges merges
	rows   int
}

// next reads up to the next row's start, since the tags that end rows may be left out. Rows are
// numbered as a spreadsheet shows them: a page is often one long line.
func (t *htmlTable) next() (Record, error) {
	var cells []string
	for column, size := 0, 0; ; {
		if err := t.step(); err != nil {
			return Record{}, err
		}
		switch {
		case t.tag == "td" || t.tag == "th":
			if column == 0 {
				t.rows++
			}
			var text string
			var err error
			if column, err = t.beginCell(column); err == nil {
				text, err = t.readCell(maxRow - size)
			}
			if err == nil {
				cells, err = put(cells, column, text)
			}
			if err != nil {
				return Record{}, err
			}
			column, size = column+1, size+len(text)
		case t.tag != "tr" && t.tag != "table" && t.tag != "/table":
		case column > 0:
			t.again = true
			return t.merges.fill(t.rows, cells)
		case t.tag != "tr": // A table inside one that only lays out the page is the next to be tried.
			t.again = true
			return Record{}, io.EOF
		}
	}
}

func (t *htmlTable) step() error {
	err := t.advance()
	switch {
	case errors.Is(err, io.EOF):
		return damaged(err)
	case err == nil && t.tag == "table" && t.merges.across > 0:
		return fmt.Errorf("line %d: a cell holds another table: save the file as .xlsx or CSV", t.rows)
	}
	return err
}

func (t *htmlTable) readCell(room int) (string, error) {
	var cell strings.Builder
	for cell.Len() <= room {
		if err := t.step(); err != nil {
			return "", err
		}
		switch t.tag {
		case "td", "th", "/td", "/th", "tr", "/tr", "table", "/table":
			t.again = true
			return cell.String(), nil
		case "br", "p", "div", "li":
			cell.WriteByte('\n')
		}
		cell.WriteString(t.text)
	}
	return "", errLongRow(t.rows)
}

// beginCell gives the first column from there on that no merged cell covers.
func (t *htmlTable) beginCell(column int) (int, error) {
	for t.merges.covers(t.rows, column) {
		column++
	}
	spans, overflow := map[string]int{}, false
	for more := true; more; {
		var name, value []byte
		name, value, more = t.tokens.TagAttr()
		spans[string(name)], _ = strconv.Atoi(string(value)) // A browser ignores what is no number.
		// Excel gives a long text the empty cells beside it, and marks that they are not merged.
		overflow = overflow || string(name) == "style" && strings.Contains(string(value), "mso-ignore:colspan")
	}
	t.merges.begin(t.rows, column, spans["rowspan"], spans["colspan"])
	if overflow && spans["colspan"] > 1 {
		t.merges.open[len(t.merges.open)-1].overflow = true
	}
	switch {
	case column >= maxColumns:
		return 0, errWide
	case len(t.merges.open) > maxOpenMerges:
		return 0, errMerges
	}
	return column, nil
}
