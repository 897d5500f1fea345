// Package staff leads operators and monitors from a sign-in to their profile, and guards their pages.
package staff

import (
	"fmt"
	"slices"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/office"
)

// Guard decides who is staff.
type Guard struct {
	Directory *office.Directory
	Log       *audit.Log
	// Citizen takes over from those who decide for themselves, and knows the ways to sign in.
	Citizen *citizen.Pages

	site *web.Site
}

// Mount adds the choice of profile, and has every sign-out of staff recorded.
func (g *Guard) Mount(site *web.Site) {
	g.site = site
	site.GET("/profile", g.identified(g.showProfiles))
	site.POST("/profile", g.identified(g.submitProfile))
	site.GET("/session-ended/staff", web.ForStaff(g.showEnded))
	site.OnSignOut(g.signedOut)
}

// Request is a request by a member of staff whose profile was active a moment ago.
type Request struct {
	*web.Request
	Profile   office.Profile
	SessionID string

	log *audit.Log
}

// Record writes an operation to the access log. Call it first, and stop if it fails.
// The person, who may be "", is stored as a pseudonym.
func (r *Request) Record(action audit.Action, person ident.ID) error {
	event := eventOf(r.Request, r.Profile.FiscalCode, action, describe(r.Profile))
	event.Person = person
	return r.log.Record(r.Ctx(), event)
}

// Refuse answers a request that goes beyond the profile, and records it.
func (r *Request) Refuse() error {
	if err := r.log.Record(r.Ctx(), refusalOf(r.Request, r.Profile.FiscalCode)); err != nil {
		return err
	}
	return r.Forbidden()
}

func refusalOf(r *web.Request, actor ident.ID) audit.Event {
	return eventOf(r, actor, audit.Refused, r.Request.Method+" "+r.FullPath())
}

func eventOf(r *web.Request, actor ident.ID, action audit.Action, detail string) audit.Event {
	return audit.Event{Actor: string(actor), Address: r.ClientIP(), Action: action, Detail: detail}
}

// describe names a profile in the access log, in a session and in a form.
func describe(p office.Profile) string { return fmt.Sprint(p.Role, " ", p.Scope()) }

func active(profiles []office.Profile) []office.Profile {
	return slices.DeleteFunc(slices.Clone(profiles), func(p office.Profile) bool { return p.State != office.Active })
}

// strong reports whether a way of signing in has two factors. Card details are no secret from a
// pharmacist or a relative, so they never lead to a profile.
func strong(via consent.Via) bool {
	return via == consent.ViaSPID || via == consent.ViaCIE || via == consent.ViaCNS
}
