package counter

import (
	"errors"
	"net/http"

	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

var (
	values = map[string]consent.Value{"oppose": consent.Opposed, "revoke": consent.Revoked}
	roles  = map[string]consent.Role{"person": consent.RoleOperator, "parent": consent.RoleParent, "guardian": consent.RoleGuardian}
)

func readDecision(form web.Form) (consent.Request, web.Form) {
	dropNames(form, "actor_code")
	request := consent.Request{
		Value: values[form.Value("choice")], Role: roles[form.Value("who")],
		Via: consent.ViaCounter, Delegated: form.Value("delegation") == "accepted",
	}
	switch request.Role {
	case "":
		form = form.With("who", "counter.who.missing")
	case consent.RoleParent, consent.RoleGuardian:
		actor, err := ident.TypedID(unscanned(form.Value("actor_code")))
		if errors.Is(err, ident.ErrCodeMissing) { // The usual text would not say whose.
			form = form.With("actor_code", "counter.actor.missing")
		} else {
			form.Check("actor_code", err)
		}
		request.Actor = actor
	}
	if form.Value("document") != "accepted" {
		form = form.With("document", "counter.document.missing")
	}
	if form.Value("notice") != "accepted" {
		form = form.With("notice", "counter.notice.missing")
	}
	if request.Value == "" && form.Value("task") == revoking {
		form = form.With("choice", "counter.revoke.missing")
	} else if request.Value == "" {
		form = form.With("", "counter.choice.missing")
	}
	return request, form
}

func (p *Pages) submitDecision(r *staff.Request) error {
	t, ok := p.open(r, toDecide, r.Form().Value("ticket"))
	if !ok {
		observe(r, "decision", "stale")
		return render(r, http.StatusUnprocessableEntity, counterView{Form: web.Form{}.With("code", "counter.expired")})
	}
	if r.Form().Value("task") == reprinting && r.Form().Value("choice") == "" {
		return p.reprint(r, t)
	}
	if err := r.Record(audit.Decision, t.Person); err != nil {
		return err
	}
	// The registry is asked again: the person may have moved since the look-up.
	file, why, err := p.fileOf(r, t.Person)
	if err != nil {
		observe(r, "decision", "error")
		return err
	}
	if why != "" {
		return refuse(r, "decision", t.Person, why)
	}

	request, form := readDecision(r.Form())
	if form.Invalid() {
		return p.askAgain(r, t, file, form)
	}
	lang, _ := p.views.Catalog().Find(form.Value("language"))
	notice := p.Notices.For(lang)
	if err := p.Notices.Keep(r.Ctx(), notice); err != nil {
		return err
	}
	request.Seen, request.NoticeVersion = t.Receipt, notice.Version
	request.Operator, request.Office = r.Profile.FiscalCode, r.Profile.Office.Code
	receipt, err := p.Register.Record(r.Ctx(), file, request)
	switch {
	case errors.Is(err, consent.ErrNotMinor):
		return p.askAgain(r, t, file, form.With("who", "counter.who.not_minor"))
	case errors.Is(err, consent.ErrSamePerson):
		return p.askAgain(r, t, file, form.With("actor_code", "counter.actor.missing"))
	case errors.Is(err, consent.ErrStale), errors.Is(err, consent.ErrNothingToRevoke):
		return p.unchanged(r, file, http.StatusConflict, "stale")
	case errors.Is(err, consent.ErrClosed):
		return p.unchanged(r, file, http.StatusForbidden, "closed")
	case err != nil:
		observe(r, "decision", "error")
		return err
	case file.Repeats(receipt):
		observe(r, "decision", "repeated")
	default:
		observe(r, "decision", "ok")
	}
	return r.SeeOther(p.receiptRoute(r, ticket{file.Person.ID, receipt}) + "&language=" + lang.Code)
}

// askAgain keeps the answers only while they are about the same decision. Otherwise boxes that
// were ticked for one would come back under another.
func (p *Pages) askAgain(r *staff.Request, t ticket, file consent.File, form web.Form) error {
	switch {
	case file.Access(consent.ViaCounter).State != consent.Open:
		return p.unchanged(r, file, http.StatusForbidden, "closed")
	case file.Standing().Receipt != t.Receipt:
		return p.unchanged(r, file, http.StatusConflict, "stale")
	}
	observe(r, "decision", "invalid")
	return p.showPerson(r, http.StatusUnprocessableEntity, file, form)
}

// unchanged says that nothing was recorded, above what stands now.
func (p *Pages) unchanged(r *staff.Request, file consent.File, status int, outcome string) error {
	observe(r, "decision", outcome)
	file, err := p.Register.Brief(r.Ctx(), file.Person)
	if err != nil {
		return err
	}
	return p.showPerson(r, status, file, web.Form{}.With("", "counter.unchanged."+outcome))
}
