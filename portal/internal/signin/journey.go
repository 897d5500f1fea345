package signin

import (
	"net/http"
	"net/url"
	"time"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/web"
)

const postPage web.Page = "signin/post"

// begin is reached by links, never by forms: the policy's form-action would stop its redirect.
func (m *method) begin(r *web.Request) error {
	r.Speak(r.Query("lang"))
	if !m.limits.starts.Take(r.ClientIP(), time.Now()) {
		return m.tooMany(r)
	}
	departure, err := m.service.Begin(r.Ctx(), identity.Start{
		Method: m.name, Provider: r.Query("idp"), Language: r.Lang.Code, Browser: m.cookie.keep(r),
	})
	if err != nil {
		return m.fail(r, err)
	}
	return depart(r, departure)
}

func depart(r *web.Request, departure identity.Departure) error {
	if departure.Form == nil {
		r.Header("Location", departure.URL)
		r.Status(http.StatusFound)
		return nil
	}
	// Browsers apply form-action to the redirects that follow too, and those are the provider's to choose.
	targets := "https:"
	if to, err := url.Parse(departure.URL); err == nil && to.Scheme == "http" { // Only ever on loopback.
		targets += " http://" + to.Host
	}
	r.Header("Content-Security-Policy", web.Policy+"; form-action 'self' "+targets)
	return r.Render(http.StatusOK, postPage, departure)
}

// consumeResponse is the assertion consumer service.
func (m *method) consumeResponse(r *web.Request) error {
	back, err := m.service.AnswerSAML(r.Ctx(), m.name, r.Request.PostForm, func() bool {
		return m.limits.refusals.Take(r.ClientIP(), time.Now())
	})
	r.Speak(back.Language)
	if err != nil {
		return m.fail(r, err)
	}
	return r.SeeOther(returnRoute(m.name, back))
}

func returnRoute(name identity.Method, back identity.Return) string {
	return Route(name) + "/return?ticket=" + back.Ticket
}

func (m *method) finish(r *web.Request) error {
	r.SwitchTo("/")
	id, used, err := m.service.Finish(r.Ctx(), r.Query("ticket"), m.cookie.read(r))
	if err != nil {
		return m.fail(r, err)
	}
	return m.Enter(r, id, vias[used])
}

// answerLogout signs the browser out at a provider's request.
func (m *method) answerLogout(r *web.Request) error {
	departure, err := m.federation.AnswerLogout(r.Request)
	if logRefusal(m.name, err) != nil {
		return r.Forbidden()
	}
	if err != nil {
		return err
	}
	if err := r.EndSession(); err != nil {
		return err
	}
	return depart(r, departure)
}
