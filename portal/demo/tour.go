package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

func init() { parts = append(parts, startTour) }

// wavering is the person who revokes at a counter, so that the first one's opposition is left for the gate.
var wavering = sample{madeup.WithCard(300, "030"), "Changed their mind", "Opposes online, then revokes at a counter in step 2."}

func startTour(_ context.Context, d *demo) (part, error) {
	d.routes.Handle("POST /tour/sign-in", d.step(d.signIn))
	d.routes.Handle("POST /tour/oppose", d.step(d.oppose))
	d.routes.Handle("POST /tour/revoke", d.step(d.revokeAtCounter))
	d.routes.Handle("POST /tour/staff", d.step(func(r *http.Request, v *world.Visitor) error {
		_, err := d.signInStaff(r.Context(), v, ident.ID(r.PostFormValue("person")))
		return err
	}))
	return part{people: []sample{wavering}}, nil
}

// step has a visitor of the demo's own fill in the portal's real forms, then gives the browser that
// visitor's cookies and sends it to the page that was reached. Cookies do not tell one port of a
// host from another, so the portal needs no shortcut.
func (d *demo) step(walk func(*http.Request, *world.Visitor) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		d.changing.RLock()
		defer d.changing.RUnlock()
		visitor := world.NewVisitor(d.PortalURL, nil)
		visitor.Language = "en"
		var reached url.URL
		visitor.Client.CheckRedirect = func(next *http.Request, _ []*http.Request) error {
			reached = *next.URL
			return nil
		}
		if err := walk(r, visitor); err != nil {
			http.Error(w, "The step stopped: "+err.Error(), http.StatusConflict)
			return
		}
		for _, cookie := range visitor.Client.Jar.Cookies(&reached) {
			cookie.Path, cookie.HttpOnly, cookie.SameSite = "/", true, http.SameSiteLaxMode
			http.SetCookie(w, cookie)
		}
		// The browser may know this host as localhost.
		reached.Host = net.JoinHostPort((&url.URL{Host: r.Host}).Hostname(), reached.Port())
		http.Redirect(w, r, reached.String(), http.StatusSeeOther)
	}
}

func (d *demo) signIn(r *http.Request, v *world.Visitor) error {
	i := slices.IndexFunc(d.people, func(s sample) bool { return string(s.ID) == r.PostFormValue("person") })
	if i < 0 {
		return errors.New("the demo has no such person")
	}
	page, err := v.SignIn(r.Context(), d.people[i].Person)
	if err == nil && page.Path != "/en/decision" {
		return fmt.Errorf("the portal turned this person away (status %d): to read why, type their details at %s%s", page.Code, d.PortalURL, page.Path)
	}
	return err
}

func (d *demo) oppose(r *http.Request, v *world.Visitor) error {
	_, err := v.Decide(r.Context(), d.people[0].Person, world.Oppose)
	return err
}

func (d *demo) signInStaff(ctx context.Context, v *world.Visitor, id ident.ID) (world.Page, error) {
	if !slices.ContainsFunc(demoStaff, func(m staffMember) bool { return m.ID == id }) {
		return world.Page{}, errors.New("the demo has no such member of staff")
	}
	return d.providers.SignIn(ctx, v, idp.Login{ID: id, Language: "en"})
}

func (d *demo) revokeAtCounter(r *http.Request, v *world.Visitor) error {
	ctx := r.Context()
	if _, err := world.NewVisitor(d.PortalURL, nil).Decide(ctx, wavering.Person, world.Oppose); err != nil {
		return err
	}
	page, err := d.signInStaff(ctx, v, demoOperator)
	if err != nil {
		return err
	}
	if page, err = v.Submit(ctx, page, "/en/counter", url.Values{"code": {string(wavering.ID)}}); err != nil {
		return err
	}
	page, err = v.Submit(ctx, page, "/en/counter/decision", url.Values{
		"choice": {world.Revoke}, "who": {"person"}, "document": {"accepted"}, "notice": {"accepted"}, "language": {"en"},
	})
	if err == nil && !page.IsReceipt() {
		err = fmt.Errorf("no receipt: status %d at %s", page.Code, page.Path)
	}
	return err
}
