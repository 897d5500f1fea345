package web

import (
	"context"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/locale"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

// Handler answers a request. An error becomes the page for an outage or for a fault of ours.
type Handler func(*Request) error

// Request is one request, in its reader's language.
type Request struct {
	*gin.Context
	Lang *locale.Language

	site     *Site
	edition  *edition
	switcher switcher
	cookie   *Session // As the browser sent it: it may have been signed out since.
	session  *Session // Set once it is known to be live.
	event    Event
	problems []Problem // Those that the answer shows.
}

// request wraps a request. Outside the pages' routes, the browser's preference sets the language.
func (s *Site) request(c *gin.Context) *Request {
	r := &Request{Context: c, site: s, edition: s.Views.edition(), switcher: switcher{Route: "/"}}
	code, _, _ := strings.Cut(strings.TrimPrefix(c.Request.URL.Path, "/"), "/")
	var known bool
	if r.Lang, known = r.edition.Find(code); !known {
		r.Lang = r.edition.Negotiate(c.GetHeader("Accept-Language"))
	}
	return r
}

// Ctx ends when the reader goes away, or the request's time is up.
func (r *Request) Ctx() context.Context { return r.Request.Context() }

// IsHTMX reports whether HTMX sent the request.
func (r *Request) IsHTMX() bool { return r.GetHeader("HX-Request") == "true" }

// Form is the posted answers.
func (r *Request) Form() Form { return Form{Values: r.Request.PostForm} }

// Speak changes the language of the answer, if there is one with this tag.
func (r *Request) Speak(code string) {
	if lang, known := r.edition.Find(code); known {
		r.Lang = lang
	}
}

// SwitchTo says where the language links lead, for a page whose own route answers no plain GET.
// The route must come from our code, never from the request.
func (r *Request) SwitchTo(route string) { r.switcher.Route = route }

// SeeOther sends the reader on to a route, such as "/decision", in their language.
func (r *Request) SeeOther(route string) error {
	target := "/" + r.Lang.Code + route
	if r.IsHTMX() {
		r.Header("HX-Redirect", target)
		r.Status(http.StatusOK)
		return nil
	}
	r.Header("Location", target)
	r.Status(http.StatusSeeOther)
	return nil
}

// ForStaff offers a page only in the languages that have the staff's texts, and else in Italian.
func ForStaff(next Handler) Handler {
	return func(r *Request) error {
		r.switcher.Staff = true
		if !r.Lang.ForStaff {
			r.Speak(locale.Source)
		}
		return next(r)
	}
}

// Event is a transaction and how it ended, for the monitoring report. It names nobody.
type Event struct {
	Kind    string // sign_in, decision, lookup or verify.
	Outcome string // ok, invalid, no_match, locked, no_cover, closed, stale, repeated, refused or error.
	Via     consent.Via
	Region  ident.Region // Empty when not known.
}

// Observe reports a transaction.
func (r *Request) Observe(event Event) {
	r.event = event
	if r.site.Observe != nil {
		r.site.Observe(event)
	}
}
