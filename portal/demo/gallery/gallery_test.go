package gallery_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pregresso/portal/demo/gallery"
	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
)

// site is the gallery, with every link that a deployer can add.
type site struct {
	url   string
	views *web.Views
}

func newSite(t *testing.T, localesDir string) site {
	t.Helper()
	const link = "https://pregresso.example/page"
	views, err := web.NewViews(web.Look{AccessibilityURL: link, FeedbackURL: link, LocalesDir: localesDir, Translating: true}, "https://pregresso.example")
	if err != nil {
		t.Fatal(err)
	}
	handler, err := gallery.New(views)
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return site{server.URL, views}
}

// each visits the samples that a language has.
func (s site) each(code string, visit func(name, url string)) {
	lang, _ := s.views.Catalog().Find(code)
	for _, sample := range gallery.Samples() {
		if lang.ForStaff || !sample.Staff {
			visit(code+"-"+sample.Name, s.url+gallery.Path(lang, sample))
		}
	}
}

func get(t *testing.T, url string) string {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		t.Fatalf("%s: status %d, %v: %s", url, response.StatusCode, err, body)
	}
	return string(body)
}

func TestEveryPageRendersInEveryLanguageWithNoKeyOrPlaceholderLeft(t *testing.T) {
	s := newSite(t, "")
	leftover := regexp.MustCompile(`>\s*[a-z_]+\.[a-z_.0-9]+\s*<|\{\{|<no value>|ZgotmplZ|<bdi></bdi>|<span lang="it"`)
	for _, lang := range s.views.Catalog().Languages() {
		s.each(lang.Code, func(name, url string) {
			if found := leftover.FindString(get(t, url)); found != "" {
				t.Errorf("%s shows %q", name, found)
			}
		})
	}
	if _, known := s.views.Catalog().Find(locale.Pseudo); !known {
		t.Error("the pseudo-locale is missing")
	}
}

func TestATranslatorSeesEachSaveAndABrokenFileKeepsTheLastGoodTexts(t *testing.T) {
	dir := t.TempDir()
	s := newSite(t, dir)
	for _, step := range []struct{ saved, shown string }{
		{`{"card.title": "Pierwszy"}`, "<h1>Pierwszy</h1>"},
		{`{"card.title": "Drugi"}`, "<h1>Drugi</h1>"},
		{`{"card.title": "Trzeci`, "<h1>Drugi</h1>"},
		{`{}`, `<h1><span lang="it" dir="ltr">Accedi`},
	} {
		if err := os.WriteFile(filepath.Join(dir, "pl.json"), []byte(step.saved), 0o600); err != nil {
			t.Fatal(err)
		}
		if page := get(t, s.url+"/pl/gallery/card"); !strings.Contains(page, step.shown) || !strings.Contains(page, ">polski</a>") {
			t.Errorf("after saving %s, the page lacks %s or its language: %s", step.saved, step.shown, page)
		}
	}
}
