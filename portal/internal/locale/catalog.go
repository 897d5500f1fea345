// Package locale turns keys into text in the reader's language, and checks translators' files.
package locale

import (
	"fmt"
	"log/slog"
	"maps"
	"os"
	"slices"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

// Source is the language that all others are translated from, and fall back to.
const Source = "it"

// Options say which texts to load beside the built-in ones.
type Options struct {
	// Dir holds files that add languages, or override built-in texts key by key.
	Dir string
	// Pseudo adds a made-up language that shows up untranslated and clipped text.
	Pseudo bool
	// Keys has every text end with its own key, as [Marked] writes it.
	Keys bool
	// Earlier, if set, makes a broken file no error: it keeps the texts that it had there.
	Earlier *Catalog
}

// Catalog is every language on offer.
type Catalog struct {
	languages []*Language
	matcher   language.Matcher
	texts     map[string]texts     // By language.
	findings  map[string][]Finding // Likewise.
	own       []file               // Those of Options.Dir.
}

// Load reads the built-in languages and those that options add. It logs and leaves out each text
// that fails the check, so that the built-in one is served in its place, or else the Italian.
func Load(options Options) (*Catalog, error) {
	shipped, err := builtIn()
	if err != nil {
		return nil, err
	}
	c := &Catalog{texts: map[string]texts{}, findings: map[string][]Finding{}}
	c.add(shipped)
	if options.Dir != "" {
		var earlier []file
		if options.Earlier != nil {
			earlier = options.Earlier.own
		}
		own, err := readFolder(os.DirFS(options.Dir), earlier)
		if err == nil && options.Earlier == nil {
			err = allBroken(own.files)
		}
		if err != nil {
			return nil, err
		}
		c.own = own.files
		c.add(own)
	}
	if options.Pseudo {
		c.texts[Pseudo] = pseudoTexts(c.texts[Source])
	}
	if options.Keys {
		for code, plain := range c.texts {
			c.texts[code] = keyedTexts(plain)
		}
	}
	return c, c.bundle()
}

// add lays a folder's good texts over those that the catalog has.
func (c *Catalog) add(from folder) {
	for _, f := range from.files {
		code := f.tag.String()
		good, findings := f.check(from.source)
		for _, finding := range findings {
			slog.Warn("a text that fails the check is not served", "file", f.name, "key", finding.Key, "fault", finding.Fault)
		}
		if f.broken != nil {
			slog.Warn("a locale file cannot be read, and keeps its last good texts", "error", f.broken)
		}
		// What was wrong with a built-in text no longer matters once it is overridden.
		c.findings[code] = append(slices.DeleteFunc(c.findings[code], func(old Finding) bool { return good[old.Key] != nil }), findings...)
		if c.texts[code] == nil && (f.broken == nil || len(good) > 0) {
			c.texts[code] = texts{}
		}
		maps.Copy(c.texts[code], good)
	}
}

func (c *Catalog) bundle() error {
	bundle := i18n.NewBundle(language.Make(Source))
	others := slices.DeleteFunc(slices.Sorted(maps.Keys(c.texts)), func(code string) bool { return code == Source })
	var tags []language.Tag
	for _, code := range append([]string{Source}, others...) {
		tag := language.Make(code)
		if err := bundle.AddMessages(tag, slices.Collect(maps.Values(c.texts[code]))...); err != nil {
			return fmt.Errorf("%s.json: %w", code, err)
		}
		tags = append(tags, tag)
	}
	for _, tag := range tags {
		c.languages = append(c.languages, newLanguage(bundle, tag, c.texts[tag.String()]))
	}
	c.matcher = language.NewMatcher(tags)
	return nil
}

// Languages lists Italian, then the others by tag.
func (c *Catalog) Languages() []*Language { return c.languages }

// Find returns the language with this tag, or Italian and false.
func (c *Catalog) Find(code string) (*Language, bool) {
	for _, l := range c.languages {
		if l.Code == code {
			return l, true
		}
	}
	return c.languages[0], false
}

// Negotiate picks the language for an Accept-Language header, Italian by default.
func (c *Catalog) Negotiate(header string) *Language {
	const maxHeader = 256
	wanted, _, _ := language.ParseAcceptLanguage(header[:min(len(header), maxHeader)]) // A faulty header wants nothing.
	_, index, confidence := c.matcher.Match(wanted...)
	if confidence == language.No || c.languages[index].Code == Pseudo {
		index = 0
	}
	return c.languages[index]
}
