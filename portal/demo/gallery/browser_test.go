package gallery_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"pregresso/portal/internal/locale"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/program"
)

func TestMain(m *testing.M) {
	code := m.Run()
	browser.Close()
	os.Exit(code)
}

// quickLanguages are checked by `make test`, and the others by `make test-full`.
var quickLanguages = []string{"it", "ar"}

const (
	// Axe's AAA rule skips text that fails even AA.
	contrast = `axe.run({runOnly: ["color-contrast", "color-contrast-enhanced"], resultTypes: ["violations"], preload: false})
		.then(result => result.violations.flatMap(rule => rule.nodes.map(node => node.target + ": " + node.failureSummary)))`

	// What sticks out of the window or is cut off, except inside a table's own scrolling box.
	overflow = `[...document.querySelectorAll("html, body *:not(svg *, .unseen, .unseen *, .skip, #live, .scroll, .scroll *, input, select, option)")]
		.filter(e => e.clientWidth > 0 && e.scrollWidth > e.clientWidth + 1)
		.map(e => e.tagName + "." + e.className + " " + e.scrollWidth + " > " + e.clientWidth)`

	// WCAG exempts a link inside a sentence. A box's target is its whole label.
	smallTargets = `[...document.querySelectorAll("a:not(.skip), button, summary, select, input:not([type=hidden])")]
		.filter(e => e.checkVisibility() && !(e.matches("p > a") && e.parentElement.innerText.trim() !== e.innerText.trim()))
		.map(e => e.closest("label") ?? e)
		.filter(e => { const box = e.getBoundingClientRect(); return Math.min(box.width, box.height) < 43.9 })
		.map(e => e.outerHTML.slice(0, 80))`

	// With backgrounds gone, a control is told from text by its border or its underline alone.
	unmarked = `[...document.querySelectorAll("main a, button, select, input[type=text], .choice")]
		.filter(e => { const style = getComputedStyle(e); return e.checkVisibility() && style.borderTopWidth === "0px" && style.textDecorationLine === "none" })
		.map(e => e.outerHTML.slice(0, 80))`

	moving = `[...document.querySelectorAll("*")]
		.filter(e => { const style = getComputedStyle(e); return style.animationName !== "none" || style.transitionDuration !== "0s" || style.scrollBehavior === "smooth" })
		.map(e => e.outerHTML.slice(0, 80))`
)

func expectNone(t *testing.T, p *browser.Page, what, expression string) {
	t.Helper()
	for _, found := range browser.Eval[[]string](p, expression) {
		t.Errorf("%s: %s: %s", p.URL(), what, found)
	}
}

func expectReflow(t *testing.T, p *browser.Page) {
	t.Helper()
	browser.Eval[bool](p, `document.fonts.ready.then(() => document.querySelector(".languages").open = true)`)
	expectNone(t, p, "overflows at 320 px", overflow)
	expectNone(t, p, "is smaller than 44 px", smallTargets)
	browser.Eval[string](p, `document.documentElement.style.fontSize = "200%"`)
	expectNone(t, p, "overflows with 200% text", overflow)
}

func checkLanguage(t *testing.T, code string) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 320, Height: 640})
	if _, known := s.views.Catalog().Find(code); !known {
		t.Fatal("no such language")
	}
	needFont(t, p, s, code)
	pages := t.TempDir()
	s.each(code, func(name, url string) {
		if err := os.WriteFile(filepath.Join(pages, name+".html"), []byte(get(t, url)), 0o600); err != nil {
			t.Fatal(err)
		}
		p.Go(url)
		p.Screenshot(name)
		p.Axe()
		if code == locale.Source { // Colours are the same in every language.
			expectNone(t, p, "lacks contrast", contrast)
			p.Media("prefers-color-scheme: dark")
			expectNone(t, p, "lacks contrast in dark mode", contrast)
			p.Media("forced-colors: active", "prefers-reduced-motion: reduce")
			expectNone(t, p, "is unmarked in forced colours", unmarked)
			expectNone(t, p, "moves", moving)
			p.Media()
		}
		expectReflow(t, p)
	})

	root, err := program.Root()
	if err != nil {
		t.Fatal(err)
	}
	// An error summary, whose title is a second-level heading, stands above the page's own.
	rules := `{"extends": ["html-validate:standard", "html-validate:a11y", "html-validate:document"],
		"rules": {"require-sri": "off", "heading-level": ["error", {"minInitialRank": "h2"}]}}`
	config := filepath.Join(t.TempDir(), "rules.json")
	if err := os.WriteFile(config, []byte(rules), 0o600); err != nil {
		t.Fatal(err)
	}
	validate := exec.Command(filepath.Join(root, "node_modules/.bin/html-validate"), "--config", config, "--formatter", "text", pages)
	if output, err := validate.CombinedOutput(); err != nil {
		t.Errorf("html-validate: %v\n%s", err, output)
	}
}

func TestEveryPageIsAccessibleAndValid(t *testing.T) {
	for _, code := range quickLanguages {
		t.Run(code, func(t *testing.T) { checkLanguage(t, code) })
	}
}

func TestLongerTextsAreNeverClipped(t *testing.T) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 320, Height: 640})
	s.each(locale.Pseudo, func(_, url string) {
		p.Go(url)
		expectReflow(t, p)
	})
}
