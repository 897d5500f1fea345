// Package auth is the routes and pages of sign-in with SPID, CIE and TS-CNS. The protocols are in package signin.
package auth

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/signin"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

// maxSAMLForm fits the largest message after base64 and URL encoding, with room to tell its sender that it is too large.
const maxSAMLForm = 4 * signin.MaxMessage

var vias = map[signin.Method]consent.Via{signin.SPID: consent.ViaSPID, signin.CIE: consent.ViaCIE, signin.CNS: consent.ViaCNS}

// Config is what the pages are made of.
type Config struct {
	Service *signin.Service
	Logos   Logos
	// Limit is how many starts an address has in a minute, and refused answers in an hour. 0 is no limit.
	Limit int
	// Enter takes over from someone who has proved their fiscal code.
	Enter func(*web.Request, ident.ID, consent.Via) error
	// Failed, if set, is told before a refusal is shown.
	Failed func(r *web.Request, via consent.Via, reason string) error
}

// method is the pages of one method.
type method struct {
	Config
	name   signin.Method
	cookie browserCookie
	limits limits
}

// Mount adds the routes of each method that is configured.
func Mount(site *web.Site, config Config) {
	cookie, limits := newBrowserCookie(site.PublicURL), newLimits(config.Limit)
	site.OnSignOut(cookie.forget)
	if len(config.Logos) > 0 {
		site.Engine.GET(logoPath+":name", config.Logos.serve)
	}
	for _, name := range config.Service.Methods() {
		m := &method{config, name, cookie, limits}
		route := Route(name)
		site.Engine.GET("/auth"+route+"/login", site.Handle(m.begin))
		site.GET(route+"/return", m.finish)
		site.GET(route+"/failed/:reason", m.showFailure)
		switch name {
		case signin.SPID:
			site.GET(route, m.showChooser)
			m.mountSAML(site)
		case signin.CIE:
			site.GET(route, m.showChooserOrBegin)
			m.mountSAML(site)
		case signin.CNS:
			site.GET(route, showCardHelp)
		}
	}
}

func (m *method) mountSAML(site *web.Site) {
	prefix := "/auth/" + string(m.name)
	site.Engine.GET(prefix+"/metadata", func(c *gin.Context) {
		c.Data(http.StatusOK, "application/samlmetadata+xml", m.Service.Federation(m.name).Metadata())
	})
	// Signatures, and the ticket's tie to the browser, do here what the cross-origin check does elsewhere.
	site.AcceptFromOutside(prefix+"/acs", maxSAMLForm)
	site.AcceptFromOutside(prefix+"/logout", maxSAMLForm)
	site.Engine.POST(prefix+"/acs", site.Handle(m.consumeResponse))
	site.Engine.Match([]string{http.MethodGet, http.MethodPost}, prefix+"/logout", site.Handle(m.answerLogout))
}

// Route is where a method starts, in every language.
func Route(name signin.Method) string { return "/" + string(name) }

// Label is the key of a method's official wording.
func Label(name signin.Method) string { return labels[name] }

var labels = map[signin.Method]string{signin.SPID: "auth.spid", signin.CIE: "auth.cie", signin.CNS: "auth.cns"}
