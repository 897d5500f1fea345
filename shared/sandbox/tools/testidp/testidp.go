// Package testidp signs a test's visitors and browsers in, as any fiscal code, through the sandbox's
// identity providers. A step that fails ends the test.
package testidp

import (
	"net/http"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/world"
)

// Providers is a sandbox that ends with its test.
type Providers struct {
	*idp.Sandbox
	w *world.Test
	t testing.TB
}

// Portal starts the providers, and the world's portal with SPID and CIE.
func Portal(t testing.TB, w *world.Test, settings ...string) *Providers {
	t.Helper()
	p := &Providers{idp.Start(), w, t}
	t.Cleanup(p.Close)
	w.Must(p.Install(t.Context(), w.World))
	w.Portal(settings...)
	p.Register(w.Site, http.DefaultClient)
	return p
}

// Enter signs a new visitor in with SPID, and returns the page that follows.
func (p *Providers) Enter(id ident.ID) (*world.Visitor, world.Page) {
	p.t.Helper()
	visitor := p.w.Visitor()
	page, err := p.SignIn(p.t.Context(), visitor, idp.Login{ID: id})
	p.w.Must(err)
	return visitor, page
}

// Browse signs a browser in with SPID, in Italian, and waits for the portal's page that follows.
func (p *Providers) Browse(page *browser.Page, id ident.ID) {
	p.t.Helper()
	page.Go(p.w.Site + p.LoginPath(idp.Alfa, "it"))
	p.Complete(page, id, "success")
}

// Complete fills in the provider's form, which the browser is on its way to. Outcome names an [idp.Outcome].
func (p *Providers) Complete(page *browser.Page, id ident.ID, outcome string) {
	p.t.Helper()
	page.WaitFor("#sign-in")
	page.Fill("#fiscal_code", string(id))
	page.Fill("#outcome", outcome)
	page.Click("#sign-in")
	// Only with scripts off does the provider wait for another click.
	arrived := `location.origin === "` + p.w.Site + `"`
	page.WaitUntil(arrived + ` || !!document.querySelector("noscript #back")`)
	if page.Has("noscript #back") {
		page.Click("#back")
	}
	page.WaitUntil(arrived)
}
