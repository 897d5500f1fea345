package tabular

import (
	"cmp"
	"errors"
	"slices"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

// The dates of a life decide who may oppose and when, so none that cannot be true passes in silence.

var errFuture = errors.New("the date lies in the future")

// Birth reads a person's date of birth. Of one known only by its year, their fiscal code has the rest.
func (r *Row) Birth(column string, person ident.ID) rome.Date {
	read := r.date(column, 0)
	inCode, hasDate := person.BirthIn(cmp.Or(read.onlyYear, read.Year))
	if read.onlyYear > 0 {
		date, exists := rome.NewDate(inCode.Year, int(inCode.Month), inCode.Day)
		if !exists || before(r.options.Today, date) {
			r.Guess(column, "an incomplete birth date was read as no date, so it opens no window at 18")
			return rome.Date{}
		}
		r.Guess(column, "an incomplete birth date was completed from the fiscal code")
		return date
	}
	date := r.past(column, read)
	if hasDate && !date.IsZero() && date != inCode {
		r.Guess(column, "the birth date is not the one in the fiscal code")
	}
	return date
}

// Death reads the date of death of someone born on that day, if it is known.
func (r *Row) Death(column string, born rome.Date) rome.Date {
	read := r.date(column, 0)
	switch date := read.Date; {
	case date.IsZero():
	// Day zero for SAS and for Unix, and both before there were fiscal codes.
	case isNewYear(date) && (date.Year == 1960 || date.Year == 1970 || date.Year < 1960 && before(date, born)):
		read = dateText{placeholder: true}
	case read.shortYear && slices.Contains([]string{"1999-12-31", "2000-01-01", "2001-01-01"}, date.String()):
		r.Fail(column, errors.New("with a year of two digits, this date of death cannot be told from a placeholder such as 31/12/9999: export years in full"))
	case before(date, born):
		r.Fail(column, errors.New("the date of death is before the birth"))
	}
	return r.past(column, read)
}

// Event is [Row.Date] for something in the life of someone born on that day. It may be announced a year ahead.
func (r *Row) Event(column string, born rome.Date) rome.Date { return r.event(column, born, 30, 1) }

// PastEvent is [Row.PastDate] for something in the life of someone born on that day.
func (r *Row) PastEvent(column string, born rome.Date) rome.Date { return r.event(column, born, 0, 0) }

func (r *Row) event(column string, born rome.Date, shortYearsAhead, yearsAhead int) rome.Date {
	date, last := r.whole(column, r.unlessFarOff(r.date(column, shortYearsAhead))), r.options.Today
	last.Year += yearsAhead
	switch {
	case date.IsZero():
	case before(date, born):
		r.Guess(column, "the date is before the birth")
	case before(last, date):
		r.Guess(column, errFuture.Error())
	}
	return date
}

func (r *Row) past(column string, read dateText) rome.Date {
	date := r.whole(column, r.unlessFarOff(read))
	if before(r.options.Today, date) {
		r.Fail(column, errFuture)
		return rome.Date{}
	}
	return date
}

// unlessFarOff knows the first or last day of a year decades ahead, such as 2099-12-31, and the
// last day of SQL Server's smalldatetime.
func (r *Row) unlessFarOff(read dateText) dateText {
	date := read.Date
	if date.Year > r.options.Today.Year+10 && (isNewYear(date) || date.Month == 12 && date.Day == 31 || date.String() == "2079-06-06") {
		return dateText{placeholder: true}
	}
	return read
}

func isNewYear(date rome.Date) bool { return date.Month == 1 && date.Day == 1 }

func before(a, b rome.Date) bool {
	return cmp.Or(cmp.Compare(a.Year, b.Year), cmp.Compare(a.Month, b.Month), cmp.Compare(a.Day, b.Day)) < 0
}
