package ident

import (
	"strings"
	"time"

	"pregresso/shared/rome"
)

// BirthIn gives the birth date that a fiscal code holds, if it is one of that year. The code has no
// century, and provisional and STP codes have no date.
func (id ID) BirthIn(year int) (date rome.Date, hasDate bool) {
	if len(id) != len(fiscalShape) || id.IsSTP() {
		return rome.Date{}, false
	}
	number := func(at int) int { return digitValue(id[at])*10 + digitValue(id[at+1]) }
	if number(6) != year%100 {
		return rome.Date{}, true
	}
	const addedForWomen = 40
	return rome.Date{Year: year, Month: time.Month(strings.IndexByte(monthLetters, id[8]) + 1), Day: number(9) % addedForWomen}, true
}

// LatestBirth is the last day, up to limit, that fits the birth date in a fiscal code. It is zero for
// a code that holds none.
func (id ID) LatestBirth(limit rome.Date) rome.Date {
	for year := limit.Year; year >= limit.Year-100; year-- {
		if date, _ := id.BirthIn(year); !date.IsZero() && !limit.Start().Before(date.Start()) {
			return date
		}
	}
	return rome.Date{}
}
