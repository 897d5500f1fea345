package web

import (
	"bytes"
	"fmt"
	"html/template"
	"io/fs"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"

	"pregresso/portal/internal/locale"
)

// Page names a template, such as "citizen/card".
type Page string

// Look is what the deployer chooses about the pages.
type Look struct {
	Owner            string `env:"PREGRESSO_OWNER" placeholder:"NAME" help:"The public body that runs the service, for the header and the receipt."`
	AccessibilityURL string `env:"PREGRESSO_ACCESSIBILITY_URL" placeholder:"URL" help:"Footer link to the accessibility declaration."`
	FeedbackURL      string `env:"PREGRESSO_FEEDBACK_URL" placeholder:"URL" help:"Footer link to the channel for reporting accessibility problems."`
	PrivacyURL       string `env:"PREGRESSO_PRIVACY_URL" placeholder:"URL" help:"Footer link to the privacy notice. Unset, it leads to the portal's own copy of the notice."`
	HelpURL          string `env:"PREGRESSO_HELP_URL" placeholder:"URL" help:"Footer link to help. Unset, it leads to the start page's section on help in person."`
	LocalesDir       string `env:"PREGRESSO_LOCALES_DIR" placeholder:"DIR" help:"Locale files that add languages, or override built-in texts key by key."`
	Translating      bool   `env:"PREGRESSO_TRANSLATING" help:"For translators: reload the locale files when they change, and offer the pseudo-locale."`
}

// Views renders pages in every language.
type Views struct {
	look      Look
	publicURL string
	keys      bool
	current   atomic.Pointer[edition]
}

// edition is one loading of the locale files, and all that was made from it.
type edition struct {
	*locale.Catalog
	stamp string
	made  sync.Map
}

// NewViews loads the texts. Pages cite publicURL where paper needs an address.
func NewViews(look Look, publicURL string) (*Views, error) {
	v := &Views{look: look, publicURL: publicURL}
	builtAssets()
	return v, v.load(v.stamp())
}

// ShowingKeys returns views like v, in which each text ends with its key.
func (v *Views) ShowingKeys() (*Views, error) {
	keyed := &Views{look: v.look, publicURL: v.publicURL, keys: true}
	return keyed, keyed.load(keyed.stamp())
}

func (v *Views) load(stamp string) error {
	options := locale.Options{Dir: v.look.LocalesDir, Pseudo: v.look.Translating, Keys: v.keys}
	if last := v.current.Load(); last != nil {
		options.Earlier = last.Catalog
	} else if v.look.Translating {
		options.Earlier = new(locale.Catalog) // A file half written must not keep a translator's portal from starting.
	}
	catalog, err := locale.Load(options)
	if err == nil {
		v.current.Store(&edition{Catalog: catalog, stamp: stamp})
	}
	return err
}

// stamp changes whenever a locale file does.
func (v *Views) stamp() (stamp string) {
	entries, _ := os.ReadDir(v.look.LocalesDir) // Loading reports an unreadable folder.
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			stamp += fmt.Sprint(fs.FormatFileInfo(info), info.ModTime().UnixNano())
		}
	}
	return stamp
}

func (v *Views) edition() *edition {
	if v.look.Translating {
		if stamp := v.stamp(); stamp != v.current.Load().stamp {
			if err := v.load(stamp); err != nil {
				slog.Warn("keeping the last good locale files", "error", err)
			}
		}
	}
	return v.current.Load()
}

// Owner is the public body that runs the service, if one is named.
func (v *Views) Owner() string { return v.look.Owner }

// Catalog is the languages on offer now.
func (v *Views) Catalog() *locale.Catalog { return v.edition().Catalog }

// remember makes a value once for each key. Keys come from our code, never from a request.
func remember[T any](e *edition, key any, build func() (T, error)) (T, error) {
	if known, ok := e.made.Load(key); ok {
		return known.(T), nil
	}
	value, err := build()
	if err == nil {
		e.made.Store(key, value)
	}
	return value, err
}

// execute writes one block of a page.
func (v *Views) execute(out *bytes.Buffer, e *edition, lang *locale.Language, page Page, block string, data any) error {
	type key struct {
		lang string
		page Page
	}
	parsed, err := remember(e, key{lang.Code, page}, func() (*template.Template, error) { return v.parse(e, lang, page) })
	if err == nil {
		err = parsed.ExecuteTemplate(out, block, data)
	}
	if err != nil {
		return fmt.Errorf("render %s: %w", page, err)
	}
	return nil
}

// Block renders one block of a page, or a partial, to set inside a page of another language.
func (v *Views) Block(lang *locale.Language, page Page, block string, view any) (template.HTML, error) {
	var out bytes.Buffer
	err := v.execute(&out, v.edition(), lang, page, block, view)
	return template.HTML(out.String()), err
}
