package gallery_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/css"
	"github.com/chromedp/cdproto/dom"

	"pregresso/portal/internal/locale"
	"pregresso/shared/sandbox/tools/browser"
)

func save(t *testing.T, dir, name, content string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestOneBrokenFileDoesNotStopTheOthersFromReloading(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "de.json", `{"card.title": "Halb`)
	s := newSite(t, dir)
	save(t, dir, "pl.json", `{"card.title": "Pierwszy"}`)
	for path, want := range map[string]string{"/pl/gallery/card": "<h1>Pierwszy</h1>", "/de/gallery/card": `<html lang="de"`, "/": "de.json: line 1: the file ends too early"} {
		if !strings.Contains(get(t, s.url+path), want) {
			t.Errorf("%s lacks %s", path, want)
		}
	}
	if page := get(t, s.url+"/de/texts/to-do"); !strings.Contains(page, "de.json: line 1") || strings.Contains(page, "Nothing is missing") {
		t.Error("the list of what is to do calls a broken file sound")
	}
}

func TestATranslatorGoesFromWhatIsLeftToDoToThePageThatShowsIt(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "en.json", `{"card.title": {"other": "Old", "hash": "0ld"}, "decision.for": "For {.Code}", "card.titel": "Typo"}`)
	save(t, dir, "pl.json", `{"date.day": "Dzień"}`)
	s, p := newSite(t, dir), browser.New(t, browser.Options{})
	p.Go(s.url)
	p.Axe()
	p.Screenshot("gallery-index")
	p.ClickText("3 to do in en")
	for key, want := range map[string]string{"card.title": "outdated", "decision.for": "broken placeholder", "card.titel": "unused"} {
		if row := p.Text(`[id="` + key + `"]`); !strings.Contains(row, want) {
			t.Errorf("%s is not %s: %s", key, want, row)
		}
	}
	if row := p.Text(`[id="card.title"]`); !strings.Contains(row, "Served meanwhile") {
		t.Errorf("the built-in text passes for the faulty one: %s", row)
	}
	p.Axe()
	p.Screenshot("gallery-to-do")
	p.Click(`[id="card.title"] a`)
	p.WaitText("health card " + locale.Marked("card.title"))
	p.Screenshot("gallery-keys")

	polish := get(t, s.url+"/pl/texts/to-do")
	if !strings.Contains(polish, `href="/pl/keys/every-error#`) || !strings.Contains(get(t, s.url+"/pl/keys/every-error"), locale.Marked("problem.year")) {
		t.Error("no page shows an error that no other sample has")
	}
	if !strings.Contains(polish, `id="date.month"`) || strings.Contains(polish, `id="date.day"`) || strings.Contains(polish, `id="counter.title"`) {
		t.Error("Polish should lack date.month, have date.day, and need no texts for staff")
	}
}

func TestOurFontDrawsTheLettersOfEveryLatinLanguage(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "en.json", `{"card.title": "șțȘȚăĂâÂîÎëËçÇčšžßœñ„”«»", "card.intro": "șțȘȚăĂâÂîÎëËçÇčšžßœñ„”«»"}`)
	p := browser.New(t, browser.Options{})
	p.Go(newSite(t, dir).url + "/en/gallery/card")
	// The page does without a font that comes late, as it may on a busy machine. Here we wait for it.
	browser.Eval[bool](p, `(async () => {
		for (const rule of document.styleSheets[0].cssRules) if (rule instanceof CSSFontFaceRule) rule.style.fontDisplay = "block"
		for (const weight of [400, 700]) await document.fonts.load(weight + ' 1em "Titillium Web"', "aș")
		return document.body.offsetHeight > 0
	})()`)
	browser.Call(p, dom.Enable, dom.EnableParams{})
	browser.Call(p, css.Enable, cdp.Empty{})
	root := browser.Call(p, dom.GetDocument, dom.GetDocumentParams{}).Root.NodeID
	for _, selector := range []string{"h1", "h1 + p"} { // Bold and regular.
		node := browser.Call(p, dom.QuerySelector, dom.QuerySelectorParams{NodeID: root, Selector: selector}).NodeID
		fonts := browser.Call(p, css.GetPlatformFontsForNode, css.GetPlatformFontsForNodeParams{NodeID: node}).Fonts
		if len(fonts) == 0 {
			t.Errorf("no font draws %s", selector)
		}
		for _, font := range fonts {
			if !font.IsCustomFont {
				t.Errorf("%s: %v letters fall back on %s", selector, font.GlyphCount, font.FamilyName)
			}
		}
	}
}
