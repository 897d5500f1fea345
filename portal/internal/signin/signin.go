// Package signin is the routes and pages of sign-in with SPID, CIE and TS-CNS. Package identity does the checking.
package signin

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/saml"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

// maxSAMLForm fits the largest message after base64 and URL encoding, with room to tell its sender that it is too large.
const maxSAMLForm = 4 * saml.MaxMessage

var vias = map[identity.Method]consent.Via{identity.SPID: consent.ViaSPID, identity.CIE: consent.ViaCIE, identity.CNS: consent.ViaCNS}

// Hooks join sign-in to the rest of the portal.
type Hooks struct {
	// Enter takes over from someone who has proved their fiscal code.
	Enter func(*web.Request, ident.ID, consent.Via) error
	// Failed, if set, is told before a refusal is shown.
	Failed func(r *web.Request, via consent.Via, reason string) error
}

// method is the pages of one method.
type method struct {
	Hooks
	service    *identity.Service
	federation *saml.Federation // Nil for cards.
	logos      Logos
	name       identity.Method
	cookie     browserCookie
	limits     limits
}

func (p *Pages) route(site *web.Site, hooks Hooks) {
	cookie, limits := newBrowserCookie(site.PublicURL), newLimits(p.settings.Limit)
	site.OnSignOut(cookie.forget)
	if len(p.Logos) > 0 {
		site.Engine.GET(logoPath+":name", p.Logos.serve)
	}
	for _, name := range p.Methods() {
		m := &method{hooks, p.Service, p.federations[name], p.Logos, name, cookie, limits}
		route := Route(name)
		site.Engine.GET("/auth"+route+"/login", site.Handle(m.begin))
		site.GET(route+"/return", m.finish)
		site.GET(route+"/failed/:reason", m.showFailure)
		switch name {
		case identity.SPID:
			site.GET(route, m.showChooser)
			m.mountSAML(site)
		case identity.CIE:
			site.GET(route, m.showChooserOrBegin)
			m.mountSAML(site)
		case identity.CNS:
			site.GET(route, showCardHelp)
		}
	}
}

func (m *method) mountSAML(site *web.Site) {
	prefix := "/auth/" + string(m.name)
	site.Engine.GET(prefix+"/metadata", func(c *gin.Context) {
		c.Data(http.StatusOK, "application/samlmetadata+xml", m.federation.Metadata())
	})
	// Signatures, and the ticket's tie to the browser, do here what the cross-origin check does elsewhere.
	site.AcceptFromOutside(prefix+"/acs", maxSAMLForm)
	site.AcceptFromOutside(prefix+"/logout", maxSAMLForm)
	site.Engine.POST(prefix+"/acs", site.Handle(m.consumeResponse))
	site.Engine.Match([]string{http.MethodGet, http.MethodPost}, prefix+"/logout", site.Handle(m.answerLogout))
}

// Route is where a method starts, in every language.
func Route(name identity.Method) string { return "/" + string(name) }

// Label is the key of a method's official wording.
func Label(name identity.Method) string { return labels[name] }

var labels = map[identity.Method]string{identity.SPID: "auth.spid", identity.CIE: "auth.cie", identity.CNS: "auth.cns"}
