package citizen

import (
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/secret"
)

// stayOut is the answer of someone who has never opposed and does not want to. It records nothing.
const stayOut = "none"

var choices = map[string]consent.Value{"oppose": consent.Opposed, "revoke": consent.Revoked, stayOut: consent.None}

// pseudonym ties a form to its person. On a shared computer, another tab may have signed in someone else.
func pseudonym(key secret.Key, id ident.ID) string {
	return hex.EncodeToString(key.MAC(string(id))[:8])
}

// submitDecision records an opposition or a revocation, and leads to its receipt.
func (p *Pages) submitDecision(r *web.Request, v visit) error {
	event := web.Event{Kind: "decision", Outcome: "error", Via: v.session.Via, Region: v.file.Person.Region}
	defer func() { r.Observe(event) }()

	v, err := p.refresh(r, v)
	if err != nil {
		return err
	}
	notice := p.Notices.For(r.Lang)
	wanted, form, status := p.readDecision(r.Form(), v.session, notice)
	if wanted == consent.Opposed && v.Opposed() && form.Value("seen") == v.Standing.Receipt && form.Value("notice") == "" {
		event.Outcome = "repeated" // Keeping an opposition takes no notice, and records nothing.
		return r.SeeOther("/decision")
	}
	if form.Invalid() {
		event.Outcome = "invalid"
		return p.renderDecision(r, status, v, form)
	}
	if wanted == consent.None && !v.hasDecided() {
		event.Outcome = "repeated"
		return r.SeeOther("/unchanged")
	}

	var receipt string
	if wanted == consent.None {
		err = consent.ErrStale
	} else if err = p.Notices.Keep(r.Ctx(), notice); err == nil {
		receipt, err = p.Register.Record(r.Ctx(), v.file, consent.Request{
			Value: wanted, Seen: form.Value("seen"), Via: v.session.Via, NoticeVersion: notice.Version,
		})
	}
	if err != nil {
		return p.refuseDecision(r, v.session, err, &event)
	}
	if event.Outcome = "ok"; v.file.Repeats(receipt) {
		event.Outcome = "repeated"
	}
	// Back must not show the question again, and without scripts only a new cookie makes Chrome reload it.
	// A first answer gets one anyway, to note that the visit is counted.
	if !r.IsHTMX() && v.session.Answered {
		if err := r.SaveSession(v.session); err != nil {
			return err
		}
	}
	return r.SeeOther("/receipt")
}

// readDecision returns the choice, or a form with problems and the status to show it under. A form
// made for another person or another notice comes back empty, so that they must answer again.
func (p *Pages) readDecision(form web.Form, session web.Session, notice *Notice) (consent.Value, web.Form, int) {
	owner := form.Value("person")
	if owner != "" && !slices.ContainsFunc(p.pseudonyms, func(k secret.Key) bool { return pseudonym(k, session.Subject) == owner }) {
		return consent.None, web.Form{}.With("", "decision.other_person"), http.StatusConflict
	}
	if version := form.Value("notice_version"); version != "" && version != notice.Version {
		return consent.None, web.Form{}.With("notice", "decision.notice_changed"), http.StatusConflict
	}
	wanted, known := choices[form.Value("choice")]
	if form.Value("notice") != "accepted" && wanted != consent.None {
		form = form.With("notice", "decision.accept_missing")
	}
	if !known {
		form = form.With("choice", "decision.choice_missing")
	}
	return wanted, form, http.StatusUnprocessableEntity
}

// refuseDecision says why nothing was recorded, and shows what stands now.
func (p *Pages) refuseDecision(r *web.Request, session web.Session, cause error, event *web.Event) error {
	status, key := http.StatusForbidden, "decision.not_recorded"
	switch {
	case errors.Is(cause, consent.ErrStale):
		status, key, event.Outcome = http.StatusConflict, "decision.stale", "stale"
	case errors.Is(cause, consent.ErrNothingToRevoke):
		status, key, event.Outcome = http.StatusUnprocessableEntity, "decision.nothing_to_revoke", "invalid"
	case errors.Is(cause, consent.ErrCounterOnly):
		event.Outcome = "refused"
	case errors.Is(cause, consent.ErrNoCover):
		event.Outcome = "no_cover"
	case errors.Is(cause, consent.ErrClosed):
		event.Outcome = "closed"
	default:
		return fmt.Errorf("record the decision: %w", cause)
	}
	file, err := p.Register.Brief(r.Ctx(), *session.Person)
	if err != nil {
		return err
	}
	return p.renderDecision(r, status, newVisit(session, file), web.Form{}.With("", key))
}
