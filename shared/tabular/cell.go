package tabular

import (
	"errors"
	"slices"
	"strings"
	"unicode"
)

const maxCell = 1 << 10 // Bytes in a cell that is read.

// Text is the cell without surrounding blanks. It is empty if the file lacks the column, or if the
// cell holds some tool's word for nothing.
func (r *Row) Text(column string) string {
	for _, place := range r.header.places(column) {
		if text := r.optional(column, place); text != "" {
			return text
		}
	}
	return ""
}

func (r *Row) optional(column string, place int) string {
	text := r.cell(column, place)
	if isOneOf(text, vagueNulls) || isStataMissing(text) {
		r.Guess(column, "a word or sign for nothing, such as NA or a dot, was read as an empty cell")
		return ""
	}
	return text
}

// literal is [Row.Text] where NA may be Naples.
func (r *Row) literal(column string) string {
	if places := r.header.places(column); places != nil {
		return r.cell(column, places[0])
	}
	return ""
}

// How tools write nothing. The vague ways come from SAS, R, pandas, Python, JavaScript, Db2, Teradata and people.
var (
	nulls      = strings.Fields(`NULL \N (null) [NULL] <null> {null}`)
	vagueNulls = strings.Fields(`. NA <NA> NaN NaT None nil undefined - ? N/A N/D n.d. n.d nd`)
)

// isStataMissing knows .a to .z, which also say why a value is missing.
func isStataMissing(text string) bool {
	return len(text) == 2 && text[0] == '.' && text[1] >= 'a' && text[1] <= 'z'
}

func isOneOf(text string, words []string) bool {
	return text != "" && len(text) < 10 && !isNumber(text) && slices.ContainsFunc(words, func(word string) bool {
		return len(word) == len(text) && strings.EqualFold(word, text)
	})
}

func (r *Row) cell(column string, place int) string {
	if place >= len(r.Cells) {
		return ""
	}
	text := r.Cells[place]
	switch {
	case text == "", isOneOf(text, nulls):
		return ""
	case len(text) > maxCell:
		r.Fail(column, errors.New("the cell is longer than 1 KiB"))
		return ""
	case text[0] == '#' && slices.Contains(sheetErrors, text):
		r.Fail(column, errors.New("the cell holds a spreadsheet's error, or a formula without its result"))
		return ""
	}
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return r.oneLine(column, unguard(text))
		}
	}
	return unguard(text)
}

var sheetErrors = strings.Fields("#N/A #N/D #REF! #RIF! #VALUE! #VALORE! #NAME? #NOME? #NUM! #DIV/0! #NULL!")

// oneLine turns line breaks and unusual spaces into plain ones.
func (r *Row) oneLine(column, text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if strings.ContainsFunc(text, unicode.IsControl) {
		r.Fail(column, errors.New("the cell holds a control character"))
		return ""
	}
	return text
}

// Required is [Row.Text] for a cell that may not be empty.
func (r *Row) Required(column string) string {
	text := r.literal(column)
	if text == "" {
		r.Fail(column, errors.New("the cell is empty"))
	}
	return text
}
