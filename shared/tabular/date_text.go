package tabular

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

var (
	errDate       = errors.New("not a date: write dd/mm/yyyy or yyyy-mm-dd")
	errSerialDate = errors.New("a number, perhaps a spreadsheet's count of days: give the column a date format")
	errMonthFirst = errors.New("the month comes first here, and the day must")

	dateParts = regexp.MustCompile(`\p{Nd}+|[\pL\pM]+|[?*]+`)
	// An empty input mask, zeros, nines, and PostgreSQL's ends of time.
	noDay       = regexp.MustCompile(`(?i)^([0 ./_-]+|9{2,4}[./-]?99[./-]?9{2,4}|[+-]?infinity)$`)
	unknownPart = regexp.MustCompile(`(?i)^(00?|xx?|[?*]+)$`)
)

// order is what a date shows of the order of day and month.
type order int

const (
	noOrder order = iota
	dayFirst
	monthFirst
	eitherOrder
)

// dateText is what a cell says, before the rules of its column.
type dateText struct {
	rome.Date
	placeholder bool
	onlyYear    int // Of a date that lacks its day or month.
	shortYear   bool
	maybeUTC    bool // It has no zone, and in UTC would be the next midnight in Rome.
	order       order
	err         error
}

// readDate takes a two-digit year for the latest that is not after lastYear.
func readDate(text string, lastYear int) dateText {
	day, clock, err := splitClock(text)
	if err != nil {
		return dateText{err: err}
	}
	read := readDay(withoutDecimals(day), lastYear)
	if clock.zone != nil && !read.IsZero() {
		read.Date = clock.dayInRome(read.Date)
	}
	read.maybeUTC = !read.IsZero() && clock.isRomeMidnightInUTC(read.Date)
	return read
}

func readDay(text string, lastYear int) dateText {
	parts := dateParts.FindAllString(text, 4)
	switch {
	case noDay.MatchString(text):
		return dateText{placeholder: true}
	case len(text) == 4 && smallNumber(text) >= 1900 && smallNumber(text) <= lastYear:
		return dateOf("0", "0", text, lastYear)
	case isNumber(text) && len(text) != len("yyyymmdd"):
		return dateText{err: errSerialDate}
	// No eight digits read both ways: 19, 20, 21 and 99 are not months.
	case isNumber(text) && text[4:6] >= "19":
		parts = []string{text[:2], text[2:4], text[4:]}
	case isNumber(text):
		parts = []string{text[:4], text[4:6], text[6:]}
	case len(parts) == 2 && len(parts[0]) == 4 && isNumber(parts[0]):
		parts = append(parts, "0")
	case len(parts) == 2 && len(parts[1]) == 4:
		parts = []string{"0", parts[0], parts[1]}
	case len(parts) != 3:
		return dateText{err: errDate}
	}
	switch {
	case len(parts[0]) == 4 && isNumber(parts[0]):
		return dateOf(parts[2], parts[1], parts[0], lastYear)
	case !isNumber(ident.Clean(parts[0])) && !unknownPart.MatchString(parts[0]): // May 31, 2029.
		return dateOf(parts[1], parts[0], parts[2], lastYear)
	}
	read := dateOf(parts[0], parts[1], parts[2], lastYear)
	switch swapped := dateOf(parts[1], parts[0], parts[2], lastYear); {
	case read.err != nil && swapped.placeholder:
		return swapped
	case read.err != nil && !swapped.IsZero():
		read.order, read.err = monthFirst, errMonthFirst
	case read.Day > 12:
		read.order = dayFirst
	case !swapped.IsZero() && swapped.Date != read.Date:
		read.order = eitherOrder
	}
	return read
}

func dateOf(day, month, year string, lastYear int) dateText {
	if len(year) == 4 && isNumber(year) && isPlaceholder(smallNumber(year), day, month) {
		return dateText{placeholder: true}
	}
	known := func(part string) string { return cmp.Or(unknownPart.ReplaceAllString(part, ""), "1") }
	date, problems := ident.ParseDate(known(day), known(month), year, lastYear, nil)
	read := dateText{shortYear: len(year) == 2, err: cmp.Or(problems.Year, problems.Month, problems.Day)}
	if known(day) == day && known(month) == month {
		read.Date = date
	} else {
		read.onlyYear = date.Year
	}
	return read
}

// isPlaceholder knows the first and last days of databases and spreadsheets, in any time zone:
// 0001-01-01, 1753-01-01, 1899-12-30, 1900-01-01, 2999-12-31, 4712-12-31, 9999-12-31 and the like.
func isPlaceholder(year int, day, month string) bool {
	if year > 1900 && year < 2200 {
		return false
	}
	date, _ := ident.ParseDate(day, month, "2000", 0, nil)
	return year <= 1 || year == 9999 || isNewYear(date) || year == 1900 && strings.Trim(day, "0") == "" ||
		date.Month == 12 && date.Day >= 30 && year != 1900
}
