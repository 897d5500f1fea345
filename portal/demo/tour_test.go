package main

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
)

func TestEachStepOfTheTourIsOneClickAndLeadsToTheRealPortalInEnglish(t *testing.T) {
	page := browser.New(t, browser.Options{})
	demo := startDemo(t, t.TempDir())
	click := func(button, result string) {
		t.Helper()
		page.Go(demo.page)
		browser.Eval[bool](page, `document.querySelectorAll("[target]").forEach(e => e.removeAttribute("target")), true`) // One tab is easier to follow.
		page.ClickText(button)
		page.WaitFor(result)
	}
	page.Go(demo.page)
	page.Screenshot("tour")
	if page.Has(`a[href*="/it/"]`) {
		t.Error("a link leads to an Italian page")
	}
	click("find a counter", "html[lang=en] .office")
	click("Only sign in", "html[lang=en] [data-status=none]")
	click("Oppose, and show", "html[lang=en] [data-status=opposed]")
	page.Screenshot("tour-receipt")
	click("Revoke, and show", "html[lang=en] [data-status=revoked]")
	if !strings.HasPrefix(page.URL(), demo.portal+"/en/counter/receipt") {
		t.Errorf("the revocation ended at %s", page.URL())
	}
	page.Screenshot("tour-counter")

	click("End the period now", "[aria-labelledby=blocklist]")
	for _, table := range []string{"received", "blocklist"} {
		if text := page.Text("[aria-labelledby=" + table + "]"); !strings.Contains(text, string(samples()[0].ID)) || strings.Contains(text, string(wavering.ID)) {
			t.Errorf("the table %s should have the opposition, and not the revocation: %s", table, text)
		}
	}
	click("Ask for a verdict", "#gate-result")
	page.WaitText("blocked This person opposed")

	demo.page = strings.Replace(demo.page, "127.0.0.1", "localhost", 1) // As a person may type it.
	click("Open the report", "html[lang=en] #funnel")
	for _, chart := range []string{".timeline", "#obstacles", "#by-language", "#offices", "#standing", "#delivery"} {
		if !page.Has(chart + " rect") {
			t.Errorf("the report's %s is empty", chart)
		}
	}
	page.Screenshot("tour-report")
}
