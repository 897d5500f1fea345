package ident

import (
	"cmp"
	"regexp"

	"pregresso/shared/rome"
)

var (
	numbers = regexp.MustCompile(`\p{Nd}+`)
	words   = regexp.MustCompile(`[\p{L}\p{M}]+`)
)

// TypedDate is like [ParseDate], and also understands a whole date in the day's box. What is wrong
// with such a date is a problem of that box. A month or a year typed as well must agree with it.
func TypedDate(day, month, year string, lastYear int, months Months) (rome.Date, DateProblems) {
	d, m, y, whole := splitDate(day, months)
	if !whole {
		return ParseDate(day, month, year, lastYear, months)
	}
	date, problems := ParseDate(d, m, y, lastYear, months)
	if problems.Any() {
		return rome.Date{}, DateProblems{Day: cmp.Or(problems.Day, problems.Month, problems.Year)}
	}
	if Clean(month) != "" {
		m = month
	}
	if Clean(year) != "" {
		y = year
	}
	if again, _ := ParseDate(d, m, y, lastYear, months); again != date {
		return rome.Date{}, DateProblems{Day: ErrTwoDates}
	}
	return date, DateProblems{}
}

// splitDate takes the day to come first, unless a year of four digits does.
func splitDate(text string, months Months) (day, month, year string, whole bool) {
	if len(text) > MaxInput {
		return "", "", "", false
	}
	parts := numbers.FindAllString(text, -1)
	switch len(parts) {
	case 1:
		parts = splitDigits(Clean(parts[0]))
	case 2:
		for _, word := range words.FindAllString(text, -1) {
			if _, err := parseMonth(word, months); err == nil {
				parts = []string{parts[0], word, parts[1]}
				break
			}
		}
	}
	switch {
	case len(parts) != 3:
		return "", "", "", false
	case len(Clean(parts[0])) == 4:
		return parts[2], parts[1], parts[0], true
	}
	return parts[0], parts[1], parts[2], true
}

// splitDigits reads what a keypad with no separator gives. No eight digits read both ways, as 19, 20
// and 21 are not months.
func splitDigits(digits string) []string {
	switch {
	case len(digits) == 6, len(digits) == 8 && digits[4:6] >= "19" && digits[4:6] <= "21":
		return []string{digits[:2], digits[2:4], digits[4:]}
	case len(digits) == 8:
		return []string{digits[:4], digits[4:6], digits[6:]}
	}
	return nil
}
