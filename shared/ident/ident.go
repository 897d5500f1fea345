// Package ident parses what people type and files hold: fiscal codes, STP codes, card numbers,
// regions and dates. It does no I/O, and its errors never quote the input.
package ident

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// MaxInput is the longest text, in bytes, that any parser here reads.
const MaxInput = 200

// ID names a person: a valid fiscal code or STP code, in its clean form.
type ID string

// IsSTP reports whether the identifier is an STP code.
func (id ID) IsSTP() bool { return isNumbered(string(id), "STP") }

// ParseID reads a fiscal code or an STP code.
func ParseID(input string) (ID, error) {
	code := Clean(input)
	switch {
	case code == "":
		return "", ErrCodeMissing
	case isNumbered(code, "ENI"):
		return "", ErrENI
	case isNumbered(code, "STP"):
		return parseSTP(code)
	}
	return parseFiscalCode(code)
}

// ParseFiscalCode reads a fiscal code, final or provisional.
func ParseFiscalCode(input string) (ID, error) {
	switch code := Clean(input); {
	case code == "":
		return "", ErrFiscalMissing
	case isNumbered(code, "STP"):
		return "", ErrIsSTP
	}
	return ParseID(input)
}

// ParseSTP reads an STP code.
func ParseSTP(input string) (ID, error) {
	code := Clean(input)
	if code == "" {
		return "", ErrSTPMissing
	}
	if isNumbered(code, "ENI") {
		return "", ErrENI
	}
	if _, err := parseFiscalCode(code); err == nil {
		return "", ErrIsFiscal
	}
	return parseSTP(code)
}

func parseSTP(code string) (ID, error) {
	number, ok := strings.CutPrefix(code, "STP")
	switch {
	case !ok:
		return "", ErrSTPPrefix
	case zeroAsLetter(number):
		return "", ErrLetterO
	case len(number) != 13 || !allDigits(number):
		return "", ErrSTPLength
	}
	return ID(code), nil
}

// isNumbered tells STP and ENI codes from fiscal codes, which can begin with the same three
// letters but have no digit in the three places after them.
func isNumbered(code, prefix string) bool {
	rest, ok := strings.CutPrefix(code, prefix)
	return ok && strings.ContainsAny(rest[:min(3, len(rest))], "0123456789")
}

// Clean undoes what keyboards and clipboards do to a code: case, separators, invisible
// characters, full-width forms and the digits of other scripts.
func Clean(input string) string {
	if len(input) > MaxInput {
		return "?" // Valid nowhere, so each parser reports its own length error.
	}
	if isClean(input) { // As nearly every code of a large file is.
		return input
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r >= '0' && r <= '9', r >= 'A' && r <= 'Z':
			return r
		case r == '.', r == '−', unicode.In(r, unicode.Z, unicode.Pd, unicode.Cc, unicode.Cf, unicode.Variation_Selector):
			return -1
		case unicode.IsDigit(r):
			return asciiDigit(r)
		}
		return unicode.ToUpper(r)
	}, norm.NFKC.String(input))
}

func isClean(code string) bool {
	for i := range len(code) {
		if c := code[i]; !isDigit(c) && (c < 'A' || c > 'Z') {
			return false
		}
	}
	return true
}

// asciiDigit relies on Unicode laying out every script's digits as runs of 0 to 9.
func asciiDigit(r rune) rune {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + (r-zero)%10
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func allDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// zeroAsLetter reports whether s would be a number if its letters O were zeros.
func zeroAsLetter(s string) bool {
	return strings.Contains(s, "O") && allDigits(strings.ReplaceAll(s, "O", "0"))
}
