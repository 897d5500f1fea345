package signin_test

import (
	"testing"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/browser"
)

func TestInABrowser(t *testing.T) {
	w, issuer := newWorld(t), cards.Start()
	defer issuer.Close()
	w.Must(issuer.Install(w.World))
	s := newScene(t, w)
	follow := func(page *browser.Page, label string) {
		page.TabTo(label)
		page.Press(browser.Enter)
	}

	t.Run("with scripts off, a person signs in with SPID in English and opposes", func(t *testing.T) {
		page := browser.New(t, browser.Options{NoScripts: true, Width: 320})
		page.Go(s.Site + "/en/")
		follow(page, "Entra con SPID")
		page.WaitText(idp.Beta.Name)
		page.Screenshot("signin-chooser-mobile")
		follow(page, idp.Beta.Name)
		page.WaitFor("form[data-send]")
		page.Screenshot("signin-post-mobile")
		follow(page, "Continue")
		s.providers.Complete(page, person.ID, "success")
		page.WaitFor(`html[lang="en"] [data-status="none"]`)
		page.TabTo("I have read")
		page.Press(browser.Space, browser.Tab, browser.Space, browser.Tab, browser.Enter)
		page.WaitUntil(`location.pathname.endsWith("/receipt")`)
		page.WaitFor(`[data-status="opposed"]`)
	})

	t.Run("with scripts on, a person cancels, tries again, and finds their opposition with CIE", func(t *testing.T) {
		page := browser.New(t, browser.Options{})
		page.Go(s.Site + "/it/")
		page.Screenshot("signin-start")
		follow(page, "Entra con SPID")
		page.WaitText(idp.Beta.Name)
		page.Axe()
		page.Screenshot("signin-chooser")
		follow(page, idp.Beta.Name)
		s.providers.Complete(page, person.ID, "25")
		page.WaitText("Hai annullato")
		page.Axe()
		page.Screenshot("signin-cancelled")
		follow(page, "Entra in un altro modo")
		page.WaitText("Entra con CIE")
		follow(page, "Entra con CIE")
		s.providers.Complete(page, person.ID, "success")
		page.WaitFor(`[data-status="opposed"]`)
	})

	t.Run("a person without a card gets help", func(t *testing.T) {
		page := browser.New(t, browser.Options{})
		page.Go(s.Site + "/it/")
		follow(page, "Entra con TS-CNS")
		page.WaitText("Collega il lettore")
		page.Axe()
		page.Screenshot("signin-card")
		follow(page, "Continua")
		page.WaitText("Il browser non ha trovato la tessera")
		page.Axe()
		page.Screenshot("signin-no-card")
	})
}
