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
