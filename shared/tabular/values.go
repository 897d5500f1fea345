package tabular

import (
	"errors"
	"regexp"
	"strings"

	"pregresso/shared/ident"
)

var (
	scientific    = regexp.MustCompile(`^\d([.,]\d+)?[eE](\+?\d{1,2}|\+\d{3})$`)
	errScientific = errors.New("a spreadsheet took this code for a number and lost digits: export it again with the column as text")
)

var answers = map[string]bool{
	"TRUE": true, "T": true, "YES": true, "Y": true, "1": true, "VERO": true, "V": true, "SI": true, "S": true,
	"FALSE": false, "F": false, "NO": false, "N": false, "0": false, "FALSO": false,
}

// Bool reads yes or no, in English or Italian.
func (r *Row) Bool(column string, ifEmpty bool) bool {
	text := r.literal(column)
	switch {
	case text == "true", text == "false":
		return text == "true"
	case text != "-" && text != "?" && r.Text(column) == "": // A dash could as well mean no.
		return ifEmpty
	}
	answer, known := answers[ident.Fold(withoutDecimals(text))]
	if !known {
		r.Fail(column, errors.New("neither yes nor no: write true or false, sì or no, 1 or 0"))
	}
	return answer
}

// Code reads a code in its clean form. One made of digits gets back the zeros that a spreadsheet
// dropped, up to width. An empty cell is no fault.
func (r *Row) Code(column string, width int) string {
	return padded(ident.Clean(r.number(column, r.literal(column))), width)
}

func (r *Row) code(column string) string { return r.number(column, r.Text(column)) }

// number is for a cell that a spreadsheet may have taken for a number.
func (r *Row) number(column, text string) string {
	if text != "" && text[0] <= '9' && !isNumber(text) && scientific.MatchString(text) {
		r.Fail(column, errScientific)
		return ""
	}
	return withoutDecimals(text)
}

// withoutDecimals turns 30.0 and 30,00 into 30. Three zeros could be thousands, and stay.
func withoutDecimals(text string) string {
	for _, decimals := range []string{".0", ",0", ".00", ",00"} {
		if whole, found := strings.CutSuffix(text, decimals); found && isNumber(whole) {
			return whole
		}
	}
	return text
}

func padded(code string, width int) string {
	if len(code) < width && isNumber(code) {
		return strings.Repeat("0", width-len(code)) + code
	}
	return code
}

// ID reads a fiscal code or an STP code. An empty cell is a fault.
func (r *Row) ID(column string) ident.ID {
	id, err := ident.ParseID(provisional(r.code(column)))
	r.Fail(column, err)
	return id
}

// FiscalCode is [Row.ID] where an STP code will not do.
func (r *Row) FiscalCode(column string) ident.ID {
	id, err := ident.ParseFiscalCode(provisional(r.code(column)))
	r.Fail(column, err)
	return id
}

// listMarks are what PostgreSQL, Python and JSON put around a list and its items.
const listMarks = `{}[]"'`

// IDs reads any number of codes, set apart by spaces, commas, semicolons, bars or slashes.
func (r *Row) IDs(column string) []ident.ID {
	text := r.code(column)
	if text == "" {
		return nil
	}
	var ids []ident.ID
	for item := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(",;|/"+listMarks, c) }) {
		if id, err := ident.ParseID(item); err == nil { // One code, perhaps written in groups.
			ids = append(ids, id)
			continue
		}
		for word := range strings.FieldsSeq(item) {
			id, err := ident.ParseID(provisional(word))
			if err != nil {
				r.Fail(column, err)
				return nil
			}
			ids = append(ids, id)
		}
	}
	return ids
}

// provisional restores the zeros of an 11-digit code. A much shorter number is something else,
// such as a row number, of which one in ten would pass the check digit.
func provisional(code string) string {
	if len(code) < 7 {
		return code
	}
	return padded(code, 11)
}

// Card reads a health card's number. An empty cell is no fault.
func (r *Row) Card(column string) ident.CardNumber {
	text := r.code(column)
	if text == "" {
		return ""
	}
	card, err := ident.ParseCardNumber(text)
	r.Fail(column, err)
	r.seen.cards++
	if strings.HasSuffix(string(card), "00000") {
		r.seen.roundedCards.Column = column
		r.seen.roundedCards.add(r.Line)
	}
	return card
}
