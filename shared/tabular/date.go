package tabular

import (
	"errors"
	"strings"

	"pregresso/shared/rome"
)

// Date reads a date that may lie ahead: a two-digit year is at most 30 years from now. An empty
// cell is no fault, and a placeholder such as 9999-12-31 is an empty cell.
func (r *Row) Date(column string) rome.Date { return r.whole(column, r.date(column, 30)) }

// PastDate is like [Row.Date], but a two-digit year is never after this one.
func (r *Row) PastDate(column string) rome.Date { return r.whole(column, r.date(column, 0)) }

// Expiry is [Row.Date] for a cell in which a placeholder means never.
func (r *Row) Expiry(column string) (date rome.Date, never bool) {
	read := r.date(column, 30)
	// Oracle prints 9999-12-31 as 31-DEC-99, and there were no cards in 1999.
	if read.placeholder || read.shortYear && read.Date == (rome.Date{Year: 1999, Month: 12, Day: 31}) {
		return rome.Date{}, true
	}
	return r.whole(column, read), false
}

func (r *Row) whole(column string, read dateText) rome.Date {
	switch {
	case read.placeholder:
		r.noDate(column)
	case read.onlyYear > 0:
		r.Fail(column, errors.New("not a date, since its day or month is missing: write dd/mm/yyyy or yyyy-mm-dd"))
	}
	return read.Date
}

func (r *Row) noDate(column string) {
	r.Guess(column, "a placeholder, such as 1900-01-01 or 9999-12-31, was read as no date")
}

// dateColumn is what a column's dates have shown of their order.
type dateColumn struct {
	orders [eitherOrder + 1]Guess
	// A column repeats some thousands of dates, and the unusual forms are slow to read.
	known map[string]dateText
}

func (r *Row) date(column string, yearsAhead int) dateText {
	text := r.Text(column)
	if text == "" {
		return dateText{}
	}
	if date, ok := plainDate(text); ok {
		return dateText{Date: date}
	}
	seen := r.seen.dates[column]
	if seen == nil {
		seen = &dateColumn{known: map[string]dateText{}}
		r.seen.dates[column] = seen
	}
	read, found := seen.known[text]
	if !found {
		if read = readDate(text, r.options.Today.Year+yearsAhead); len(seen.known) < 40_000 && len(text) < 50 {
			seen.known[strings.Clone(text)] = read
		}
	}
	seen.orders[read.order].add(r.Line)
	if read.shortYear && yearsAhead == 0 {
		r.Guess(column, "a year of two digits was read as the latest that is not in the future")
	}
	if read.maybeUTC {
		r.Guess(column, "22:00 or 23:00 with no zone was read as Rome time: if it is UTC, the date is a day early, so export it with its offset")
	}
	r.Fail(column, read.err)
	return read
}

// plainDate is the short cut for yyyy-mm-dd, which is what large extracts hold.
func plainDate(text string) (rome.Date, bool) {
	if len(text) != len("yyyy-mm-dd") || text[4] != '-' || text[7] != '-' {
		return rome.Date{}, false
	}
	year := smallNumber(text[:4])
	date, exists := rome.NewDate(year, smallNumber(text[5:7]), smallNumber(text[8:]))
	return date, exists && year > 1900 && year < 2200
}

// smallNumber is 0 for what is not a number.
func smallNumber(text string) (n int) {
	if len(text) > 4 || !isNumber(text) {
		return 0
	}
	for i := range len(text) {
		n = n*10 + int(text[i]-'0')
	}
	return n
}
