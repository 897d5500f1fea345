package locale

import (
	"fmt"
	"html"
	"html/template"
	"log/slog"
	"slices"
	"strings"
	"sync"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	i18ntemplate "github.com/nicksnyder/go-i18n/v2/i18n/template"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
)

// Language is one language's texts and ways of writing.
type Language struct {
	Code string // The tag, which is also the first part of its pages' paths.
	Name string // In the language itself.
	Dir  string // ltr or rtl.
	// ForStaff reports whether the staff pages, which are optional, are translated too.
	ForStaff bool

	tag       language.Tag
	localizer *i18n.Localizer
	phrases   sync.Map
}

func newLanguage(bundle *i18n.Bundle, tag language.Tag, own texts) *Language {
	l := &Language{Code: tag.String(), Name: display.Self.Name(tag), Dir: "ltr", tag: tag, localizer: i18n.NewLocalizer(bundle, tag.String())}
	if name, ok := own["language.name"]; ok {
		l.Name = name.Other
	}
	if script, _ := tag.Script(); slices.Contains([]string{"Arab", "Hebr", "Thaa", "Nkoo", "Syrc", "Adlm"}, script.String()) {
		l.Dir = "rtl"
	}
	for key := range own {
		l.ForStaff = l.ForStaff || isForStaff(key)
	}
	return l
}

func isForStaff(key string) bool {
	area, _, _ := strings.Cut(key, ".")
	return area == "staff" || area == "counter" || area == "monitor"
}

// phrase is a text cut at its placeholders: words at the even indexes, names at the odd ones.
type phrase struct {
	parts    []string
	fallback bool
}

// lookup lets go-i18n choose the language and plural form. Placeholders are filled here, so that
// values can be escaped and isolated, and so that a translator's file can never run template code.
func (l *Language) lookup(key string, count any) phrase {
	type wanted struct {
		key   string
		count any
	}
	if known, ok := l.phrases.Load(wanted{key, count}); ok {
		return known.(phrase)
	}
	// A fallback comes with both a text and an error.
	text, tag, _ := l.localizer.LocalizeWithTag(&i18n.LocalizeConfig{
		MessageID: key, PluralCount: count, TemplateParser: i18ntemplate.IdentityParser{},
	})
	if text == "" {
		slog.Error("no text has this key", "key", key)
		return phrase{parts: []string{key}}
	}
	p := phrase{
		parts:    strings.Split(placeholder.ReplaceAllString(text, "\x00$1\x00"), "\x00"),
		fallback: tag != l.tag,
	}
	if small, isInt := count.(int); count == nil || isInt && small >= 0 && small < 100 { // So that the map stays bounded.
		l.phrases.Store(wanted{key, count}, p)
	}
	return p
}

// value finds a name among pairs of name and value.
func value(pairs []any, name string) any {
	for i := 0; i+1 < len(pairs); i += 2 {
		if pairs[i] == name {
			return pairs[i+1]
		}
	}
	return nil
}

func (l *Language) fill(p phrase, pairs []any, words, filling func(string) string) string {
	var out strings.Builder
	for i, part := range p.parts {
		if i%2 == 0 {
			out.WriteString(words(part))
		} else if v := value(pairs, part); v != nil {
			out.WriteString(filling(fmt.Sprint(v)))
		}
	}
	return out.String()
}

// Text is the plain text of a key. The rest are pairs of a placeholder's name and its value; one
// named Count picks the plural form.
func (l *Language) Text(key string, pairs ...any) string {
	same := func(s string) string { return s }
	return l.fill(l.lookup(key, value(pairs, "Count")), pairs, same, same)
}

// HTML is like [Language.Text], escaped. Values are isolated from the direction of the words around
// them, and a text that fell back to Italian says so.
func (l *Language) HTML(key string, pairs ...any) template.HTML {
	p := l.lookup(key, value(pairs, "Count"))
	markup := l.fill(p, pairs, html.EscapeString, func(s string) string { return "<bdi>" + html.EscapeString(s) + "</bdi>" })
	if p.fallback {
		markup = `<span lang="` + Source + `" dir="ltr">` + markup + "</span>"
	}
	return template.HTML(markup)
}

// LangOf is the tag of the language that a key's text is really in, for elements that take no markup.
func (l *Language) LangOf(key string) string {
	if l.lookup(key, nil).fallback {
		return Source
	}
	return l.Code
}
