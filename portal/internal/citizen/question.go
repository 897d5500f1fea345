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

// Question is a key.
func (v decisionView) Question() string {
	if v.Minor {
		return "minor.ask_oppose"
	}
	return "decision.ask_oppose"
}

func (p *Pages) showDecision(r *web.Request, session web.Session, file consent.File) error {
	if access := file.Access(session.Via); access.State != consent.Open {
		// Reading one's outcome is no refusal.
		if access.State == consent.Closed || len(file.History) > 0 {
			return p.renderClosed(r, http.StatusOK, session, file)
		}
	}
	return p.renderDecision(r, http.StatusOK, session, file, web.Form{})
}

func (p *Pages) showRevoke(r *web.Request, session web.Session, file consent.File) error {
	if file.Access(session.Via).State != consent.Open || file.Standing().Value != consent.Opposed || file.RevokedOnlyAtCounter() {
		return r.SeeOther("/decision")
	}
	return r.Render(http.StatusOK, revokePage, p.decisionView(r, session, file, web.Form{}))
}

// renderDecision asks whether to oppose, or says that an opposition stands. It asks whether to revoke
// only when it returns the answers of someone who was already being asked.
func (p *Pages) renderDecision(r *web.Request, status int, session web.Session, file consent.File, form web.Form) error {
	if file.Access(session.Via).State != consent.Open {
		return p.renderClosed(r, http.StatusForbidden, session, file)
	}
	view := p.decisionView(r, session, file, form)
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

func (p *Pages) decisionView(r *web.Request, session web.Session, file consent.File, form web.Form) decisionView {
	return decisionView{
		Form: form, situation: situationOf(file), Person: file.Person, Pseudonym: pseudonym(p.pseudonyms.Current(), session.Subject),
		Window: file.Access(session.Via).Window, Notice: p.Notices.For(r.Lang), AtCounter: file.RevokedOnlyAtCounter(),
	}
}
