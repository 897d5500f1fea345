package citizen

import (
	"errors"
	"fmt"
	"math"
	"net/http"
	"time"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

const (
	lockedPage  web.Page = "citizen/locked"
	noCoverPage web.Page = "citizen/no-cover"
)

// attempt is a posted card or STP form.
type attempt struct {
	page    web.Page
	form    web.Form
	noMatch string // The key of the one message for wrong details and unknown people.
	via     consent.Via
	id      ident.ID
	proof   people.Proof
}

func readDate(r *web.Request, form *web.Form, name string, lastYear int) rome.Date {
	day, month, year := name+"_day", name+"_month", name+"_year"
	date, problems := ident.TypedDate(form.Value(day), form.Value(month), form.Value(year), lastYear, r.Lang.Months())
	form.Check(day, problems.Day)
	form.Check(month, problems.Month)
	form.Check(year, problems.Year)
	return date
}

func (p *Pages) signIn(r *web.Request, a attempt) error {
	event := web.Event{Kind: "sign_in", Outcome: "error", Via: a.via}
	defer func() { r.Observe(event) }()

	if a.form.Invalid() {
		event.Outcome = "invalid"
		return r.Render(http.StatusUnprocessableEntity, a.page, a.form)
	}
	person, err := p.Registry.Match(r.Ctx(), a.id, a.proof)
	failed := errors.Is(err, people.ErrNoMatch)
	if err != nil && !failed {
		return fmt.Errorf("match the details: %w", err)
	}
	wait, err := p.site.Attempts.Settle(r, "sign-in", a.id, failed)
	switch {
	case err != nil:
		return err
	case wait > 0:
		event.Outcome = "locked"
		return renderLocked(r, wait, true)
	case failed:
		event.Outcome = "no_match"
		form, err := p.site.Attempts.Warn(r, "sign-in", a.id, a.form.With("", a.noMatch))
		if err != nil {
			return err
		}
		return r.Render(http.StatusUnprocessableEntity, a.page, form)
	}
	return p.admit(r, a.id, person, &event)
}

// Enter signs in, as a citizen, someone whose digital identity has proved their fiscal code.
func (p *Pages) Enter(r *web.Request, id ident.ID, via consent.Via) error {
	event := web.Event{Kind: "sign_in", Outcome: "error", Via: via}
	defer func() { r.Observe(event) }()

	person, err := people.Find(r.Ctx(), p.Registry, id)
	if err != nil {
		return fmt.Errorf("find the person: %w", err)
	}
	return p.admit(r, id, person, &event)
}

// admit checks the cover. Someone who has lost it can still read what they decided before.
func (p *Pages) admit(r *web.Request, subject ident.ID, person people.Person, event *web.Event) error {
	event.Region = person.Region
	session := web.Session{Subject: subject, Via: event.Via, Person: &person}
	if !person.Assisted || !person.DiedOn.IsZero() {
		file, err := p.Register.Brief(r.Ctx(), person)
		if err != nil {
			return err
		}
		if file.Access(session.Via).State == consent.NoCover && len(file.History) == 0 {
			// Whoever was signed in on this browser is not the person in front of it.
			if err := r.EndSession(); err != nil {
				return err
			}
			event.Outcome = "no_cover"
			return r.RenderOnce(http.StatusForbidden, noCoverPage, nil)
		}
	}
	if err := r.SignIn(session); err != nil {
		return err
	}
	event.Outcome = "ok"
	return r.SeeOther("/decision")
}

type lockedView struct {
	Minutes   int
	SigningIn bool
}

func renderLocked(r *web.Request, wait time.Duration, signingIn bool) error {
	r.RetryAfter(wait)
	return r.Render(http.StatusTooManyRequests, lockedPage, lockedView{int(math.Ceil(wait.Minutes())), signingIn})
}
