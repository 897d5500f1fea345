package citizen

import (
	"net/http"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/people"
)

// Opposing and revoking never share a page, so that whoever repeats their clicks cannot revoke.
const (
	decisionPage web.Page = "citizen/decision"
	standingPage web.Page = "citizen/standing"
	revokePage   web.Page = "citizen/revoke"
)

type decisionView struct {
	web.Form
	situation
	Person    people.Person
	Pseudonym string
	Window    consent.Window
	Notice    *Notice
	// AtCounter means that the standing opposition cannot be revoked here.
	AtCounter bool
}

// option is one answer. Label and Effect are keys.
type option struct{ Value, Label, Effect string }

// Options are the two answers to the page's question. The first is always the one that keeps the
// documents out, so the keys that oppose on one page keep the opposition on the other.
func (v decisionView) Options() []option {
	out, in := v.Effect(consent.Opposed), v.Effect(consent.Revoked)
	switch v.Standing.Value {
	case consent.Opposed:
		return []option{{"oppose", "choice.keep", out}, {"revoke", "choice.revoke", in}}
	case consent.Revoked:
		return []option{{"oppose", "choice.oppose", out}, {"revoke", "choice.none", in}}
	}
	return []option{{"oppose", "choice.oppose", out}, {stayOut, "choice.none", in}}
}

// unanswered is all that a form depends on before anyone fills it in, so each kind is rendered once.
type unanswered struct {
	standing consent.Value
	minor    bool
}

func (v decisionView) Unanswered() unanswered { return unanswered{v.Standing.Value, v.Minor} }

func (u unanswered) View() decisionView {
	return decisionView{situation: situation{consent.Decision{Value: u.standing}, u.minor}}
}

// Question is a key.
func (v decisionView) Question() string {
	if v.Minor {
		return "minor.ask_oppose"
	}
	return "decision.ask_oppose"
}

func (p *Pages) showDecision(r *web.Request, v visit) error {
	// Reading one's outcome is no refusal.
	if v.access.State == consent.Closed || v.access.State != consent.Open && v.hasDecided() {
		return p.renderClosed(r, http.StatusOK, v)
	}
	return p.renderDecision(r, http.StatusOK, v, web.Form{})
}

func (p *Pages) showRevoke(r *web.Request, v visit) error {
	if v.access.State != consent.Open || v.Standing.Value != consent.Opposed || v.file.RevokedOnlyAtCounter() {
		return r.SeeOther("/decision")
	}
	return r.Render(http.StatusOK, revokePage, p.decisionView(r, v, web.Form{}))
}

// renderDecision asks whether to oppose, or says that an opposition stands. It asks whether to revoke
// only when it returns the answers of someone who was already being asked.
func (p *Pages) renderDecision(r *web.Request, status int, v visit, form web.Form) error {
	if v.access.State != consent.Open {
		return p.renderClosed(r, http.StatusForbidden, v)
	}
	view := p.decisionView(r, v, form)
	switch {
	case !view.Opposed():
		return r.Render(status, decisionPage, view)
	case form.Problem("notice", "choice") == nil:
		return r.Render(status, standingPage, view)
	case view.AtCounter:
		view.Form = web.Form{}.With("", "decision.not_recorded")
		return r.Render(status, standingPage, view)
	case r.Form().Value("seen") != view.Standing.Receipt:
		view.Form = web.Form{}.With("", "decision.stale")
		return r.Render(status, standingPage, view)
	}
	return r.Render(status, revokePage, view)
}

func (p *Pages) decisionView(r *web.Request, v visit, form web.Form) decisionView {
	return decisionView{
		Form: form, situation: v.situation, Person: v.file.Person, Pseudonym: pseudonym(p.pseudonyms.Current(), v.session.Subject),
		Window: v.access.Window, Notice: p.Notices.For(r.Lang), AtCounter: v.file.RevokedOnlyAtCounter(),
	}
}
