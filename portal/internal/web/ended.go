package web

import "net/http"

const (
	sessionEndedPage Page = "status/session-ended"

	// unsentCookie tells the page after a redirect that a form came too late.
	unsentCookie = "unsent"
)

// Remember sets a cookie that grants nothing and names nobody, for some seconds or, given 0, until
// the browser closes. An empty value removes it.
func (r *Request) Remember(name, value string, seconds int) {
	if value == "" {
		seconds = -1
	}
	r.SetSameSite(http.SameSiteLaxMode)
	r.SetCookie(name, value, seconds, "/", "", r.site.overTLS(), true)
}

// Recall is what [Request.Remember] kept, or "".
func (r *Request) Recall(name string) string {
	value, _ := r.Cookie(name) // Fails only when there is none.
	return value
}

// SessionEnded sends someone with no session to sign in. If they posted a form, they are told that
// nothing was recorded.
func (r *Request) SessionEnded() error {
	if r.Request.Method == http.MethodPost {
		r.Remember(unsentCookie, "1", 60)
	}
	return r.SeeOther("/session-ended")
}

type endedView struct{ Form }

func unsent() endedView { return endedView{Form{}.With("", "session_ended.unsent")} }

func showSessionEnded(r *Request) error {
	if r.Recall(unsentCookie) == "" {
		return r.RenderOnce(http.StatusOK, sessionEndedPage, nil)
	}
	r.Remember(unsentCookie, "", 0)
	return r.Render(http.StatusOK, sessionEndedPage, unsent())
}
