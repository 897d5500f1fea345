package ident

import (
	"strings"
	"unicode/utf8"
)

// The parsers here are for forms. They also mend the slips of someone who copies from a card, which
// in a file or a signed assertion would be a fault to report.

var (
	asDigits  = strings.NewReplacer("O", "0", "I", "1")
	asLetters = strings.NewReplacer("0", "O", "1", "I")
)

// TypedID is like [ParseID], for a form. An STP code's 13 digits alone will do.
func TypedID(input string) (ID, error) {
	if digits := asDigits.Replace(Clean(input)); len(digits) == 13 && allDigits(digits) {
		input = "STP" + digits
	}
	return ParseID(mend(input))
}

// TypedFiscalCode is like [ParseFiscalCode], for a form.
func TypedFiscalCode(input string) (ID, error) { return ParseFiscalCode(mend(input)) }

// TypedSTP is like [ParseSTP], for a form. The digits alone will do.
func TypedSTP(input string) (ID, error) {
	code := mend(input)
	if _, err := parseFiscalCode(code); err != nil && allDigits(asDigits.Replace(code)) {
		code = mend("STP" + code)
	}
	return ParseSTP(code)
}

// TypedCardNumber is like [ParseCardNumber], for a form.
func TypedCardNumber(input string) (CardNumber, error) {
	return ParseCardNumber(asDigits.Replace(Clean(input)))
}

// mend swaps O and I with 0 and 1 wherever only the other can stand, if that gives a valid code.
func mend(input string) string {
	code := Clean(input)
	candidates := []string{asDigits.Replace(code)} // A provisional code or an STP code.
	if len(code) == len(fiscalShape) {
		var mended strings.Builder
		for i := range len(code) {
			if fiscalShape[i] == '9' {
				mended.WriteString(asDigits.Replace(code[i : i+1]))
			} else {
				mended.WriteString(asLetters.Replace(code[i : i+1]))
			}
		}
		candidates = append(candidates, mended.String())
	}
	for _, candidate := range candidates {
		if _, err := ParseID(candidate); err == nil {
			return candidate
		}
	}
	return code
}

// Count is how many characters of a code were typed, and how many of them are digits. Separators
// do not count. Both are 0 for a text longer than [MaxInput].
func Count(input string) (characters, digits int) {
	if len(input) > MaxInput {
		return 0, 0
	}
	code := Clean(input)
	for i := range len(code) {
		if isDigit(code[i]) {
			digits++
		}
	}
	return utf8.RuneCountInString(code), digits
}
