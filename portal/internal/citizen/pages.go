// Package citizen holds the pages where people sign in, decide and read their outcome.
package citizen

import (
	"context"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/people"
	"pregresso/shared/proof"
	"pregresso/shared/secret"
)

// Pages is what the citizens' pages need.
type Pages struct {
	Registry people.Registry
	Register *consent.Register
	Notices  *Notices
	// Methods are the digital identities that the start page offers.
	Methods []Method
	// OfficeNames finds offices' names by their codes.
	OfficeNames func(ctx context.Context, codes ...string) (map[string]string, error)
	// OnLostReceipt, if set, is told of each true signature whose decision is not in the register.
	OnLostReceipt func()

	signer *proof.Signer
	keys   proof.Keys

	site       *web.Site
	pseudonyms secret.Keys
}

// Method is a way to sign in with a digital identity.
type Method struct {
	Route string // As given to [web.Site.GET].
	Label string // A key.
	// Button and Icon are the paths of the official graphics, if the deployer supplied any.
	Button, Icon string
}

// Mount adds the pages to a site.
func (p *Pages) Mount(site *web.Site) {
	p.site, p.pseudonyms = site, site.Ring.For("form pseudonyms")

	site.GET("/", p.showStart)
	site.GET("/notice", p.showNotice)
	site.GET("/card", showCard)
	site.POST("/card", p.submitCard)
	site.GET("/stp", showSTP)
	site.POST("/stp", p.submitSTP)
	site.GET("/verify", showVerify)
	site.POST("/verify", p.submitVerify)
	p.mountProof(site)
	site.POST("/check/:field", checkField)

	site.GET("/decision", p.signedIn(p.showDecision))
	site.POST("/decision", p.signedIn(p.submitDecision))
	site.GET("/revoke", p.signedIn(p.showRevoke))
	site.POST("/revoke", p.signedIn(p.submitDecision))
	site.GET("/unchanged", p.signedIn(p.showUnchanged))
	site.GET("/receipt", p.signedIn(p.showReceipt))
	site.GET("/receipt.pdf", p.signedIn(p.downloadReceipt))
	site.GET("/history", p.signedIn(p.showHistory))
}
