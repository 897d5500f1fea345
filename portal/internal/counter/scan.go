package counter

import (
	"regexp"
	"strings"

	"pregresso/portal/internal/web"
	"pregresso/shared/ident"
)

var (
	// symbology is the prefix, such as ]A0, by which some scanners say what kind of barcode they read.
	symbology = regexp.MustCompile(`^\][A-Za-z][0-9]`)
	// stripe is the start of a card's first magnetic track. The holder's name follows with no separator.
	stripe = regexp.MustCompile(`^\s*%\s*([0-9]{11}|[A-Za-z0-9]{16})`)
)

// unscanned drops what a scanner adds to a code, including Code 39's start and stop characters.
func unscanned(input string) string {
	if len(input) > ident.MaxInput {
		return input
	}
	return strings.Trim(symbology.ReplaceAllString(strings.TrimSpace(input), ""), "*")
}

// dropNames leaves only the code of a magnetic stripe in a field, so that no page repeats the name.
// Of a stripe that was misread nothing is left, as its code may have run into the name.
func dropNames(form web.Form, field string) {
	input := form.Value(field)
	if !strings.Contains(input, "%") {
		return
	}
	var code ident.ID
	if match := stripe.FindStringSubmatch(input); match != nil {
		code, _ = ident.ParseID(match[1])
	}
	form.Values.Set(field, string(code))
}
