package world

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
)

// Page is where a request ended, after redirects.
type Page struct {
	Code   int
	Path   string
	Header http.Header
	Body   string
}

// Patterns, not a parser: the benchmark's clients share their processors with the portal.
var (
	inputTag  = regexp.MustCompile(`<input[^>]*>`)
	attribute = regexp.MustCompile(`(\w+)="([^"]*)"`)
)

// IsReceipt reports whether the portal showed a receipt.
func (p Page) IsReceipt() bool {
	return p.Code == http.StatusOK && strings.HasSuffix(p.Path, "/receipt")
}

// Standing is the decision that the page states: none, opposed or revoked. It is "" on other pages.
func (p Page) Standing() string {
	standing, _ := between(p.Body, `data-status="`, `"`)
	return standing
}

// Hidden returns the hidden fields of the form that posts to path, if there is one.
func (p Page) Hidden(path string) (url.Values, bool) {
	form, found := between(p.Body, `action="`+path+`"`, "</form>")
	fields := url.Values{}
	for _, tag := range inputTag.FindAllString(form, -1) {
		if !strings.Contains(tag, `type="hidden"`) {
			continue
		}
		attributes := map[string]string{}
		for _, match := range attribute.FindAllStringSubmatch(tag, -1) {
			attributes[match[1]] = html.UnescapeString(match[2])
		}
		fields.Add(attributes["name"], attributes["value"])
	}
	return fields, found
}

func between(text, start, end string) (string, bool) {
	_, rest, _ := strings.Cut(text, start)
	inside, _, found := strings.Cut(rest, end)
	return inside, found
}
