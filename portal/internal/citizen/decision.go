package citizen

import (
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"slices"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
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
func (p *Pages) submitDecision(r *web.Request, session web.Session, file consent.File) error {
	event := web.Event{Kind: "decision", Outcome: "error", Via: session.Via, Region: session.Person.Region}
	defer func() { r.Observe(event) }()

	file, err := p.refresh(r, &session, file)
	if err != nil {
		return err
	}
	notice := p.Notices.For(r.Lang)
	wanted, form, status := p.readDecision(r.Form(), session, notice)
	if standing := file.Standing(); wanted == consent.Opposed && standing.Value == wanted && form.Value("seen") == standing.Receipt && form.Value("notice") == "" {
		event.Outcome = "repeated" // Keeping an opposition takes no notice, and records nothing.
		return r.SeeOther("/decision")
	}
	if form.Invalid() {
		event.Outcome = "invalid"
		return p.renderDecision(r, status, session, file, form)
	}
	if wanted == consent.None && len(file.History) == 0 {
		event.Outcome = "repeated"
		return r.SeeOther("/unchanged")
	}

	var receipt string
	if wanted == consent.None {
		err = consent.ErrStale
	} else if err = p.Notices.Keep(r.Ctx(), notice); err == nil {
		receipt, err = p.Register.Record(r.Ctx(), file, consent.Request{
			Value: wanted, Seen: form.Value("seen"), Via: session.Via, NoticeVersion: notice.Version,
		})
	}
	if err != nil {
		return p.refuseDecision(r, session, err, &event)
	}
	if event.Outcome = "ok"; file.Repeats(receipt) {
		event.Outcome = "repeated"
	}
	if !r.IsHTMX() { // Back must not show the question again, and without scripts only a new cookie makes Chrome reload it.
		if err := r.SaveSession(session); err != nil {
			return err
		}
	}
	return r.SeeOther("/receipt")
}

// refresh asks the registry again, as cover, region or code may have changed since sign-in.
func (p *Pages) refresh(r *web.Request, session *web.Session, file consent.File) (consent.File, error) {
	person, err := people.Find(r.Ctx(), p.Registry, session.Subject)
	if err != nil || reflect.DeepEqual(person, file.Person) {
		return file, err
	}
	session.Person = &person
	if err := r.SaveSession(*session); err != nil {
		return file, err
	}
	return p.Register.File(r.Ctx(), person)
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
	file, err := p.Register.File(r.Ctx(), *session.Person)
	if err != nil {
		return err
	}
	return p.renderDecision(r, status, session, file, web.Form{}.With("", key))
}
