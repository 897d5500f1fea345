// Package counter is the pages where an operator records decisions for the people in their queue.
package counter

import (
	"slices"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/office"
	"pregresso/shared/people"
	"pregresso/shared/proof"
	"pregresso/shared/secret"
)

// Pages is the counter.
type Pages struct {
	Register  *consent.Register
	Registry  people.Registry
	Directory *office.Directory
	Notices   *citizen.Notices

	views   *web.Views
	tickets secret.Keys
	signer  *proof.Signer
}

// Mount adds the counter's routes, each for operators alone.
func (p *Pages) Mount(site *web.Site, guard *staff.Guard) {
	p.views, p.tickets = site.Views, site.Ring.For("counter tickets")
	p.signer = proof.NewSigner(site.Ring)
	operators := func(next func(*staff.Request) error) web.Handler { return guard.Require(office.Operator, next) }
	site.GET("/counter", operators(p.showCounter))
	site.POST("/counter", operators(p.submitCode))
	site.POST("/counter/decision", operators(p.submitDecision))
	// Where a reload or a bookmark of an unsent form leads.
	site.GET("/counter/decision", operators(func(r *staff.Request) error { return r.SeeOther("/counter") }))
	site.GET("/counter/revoke", operators(p.showTask(revoking)))
	site.GET("/counter/confirm", operators(p.showTask(confirming)))
	site.GET("/counter/receipt", operators(p.showReceipt))
	site.GET("/counter/day", operators(p.showDay))
}

// observe counts a transaction for the office's region, whoever it was about.
func observe(r *staff.Request, kind, outcome string) {
	r.Observe(web.Event{Kind: kind, Outcome: outcome, Via: consent.ViaCounter, Region: r.Profile.Office.ServedRegion()})
}

// refusal is why the counter shows nothing of a person. It names its texts.
type refusal string

const (
	elsewhere refusal = "elsewhere" // Or unknown: an office need not learn which.
	noCover   refusal = "no_cover"
	ownCode   refusal = "own_code"
)

// fileOf reads the file of someone whom this operator may serve. For anyone else it is empty.
func (p *Pages) fileOf(r *staff.Request, id ident.ID) (consent.File, refusal, error) {
	person, err := people.Find(r.Ctx(), p.Registry, id)
	switch {
	case err != nil:
		return consent.File{}, "", err
	case slices.Contains(person.Codes(), r.Profile.FiscalCode):
		return consent.File{}, ownCode, nil
	case !r.Profile.Office.Serves(person):
		return consent.File{}, elsewhere, nil
	}
	file, err := p.Register.Brief(r.Ctx(), person)
	if err == nil && file.Access(consent.ViaCounter).State == consent.NoCover {
		return consent.File{}, noCover, nil
	}
	return file, "", err
}
