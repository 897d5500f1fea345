package citizen

import (
	"cmp"
	"net/http"
	"reflect"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// visit is what one request knows of the person signed in. The rules are applied once, in [newVisit].
type visit struct {
	situation
	session web.Session
	file    consent.File
	access  consent.Access
}

func newVisit(session web.Session, file consent.File) visit {
	return visit{situation{file.Standing(), file.Minor()}, session, file, file.Access(session.Via)}
}

func (v visit) hasDecided() bool { return v.Standing.Value != consent.None }

// signedIn is for the pages of someone who entered as a citizen. It reads their file with the
// registry's record as it was at sign-in: that is enough to show a page, and a decision asks again.
func (p *Pages) signedIn(page func(*web.Request, visit) error) web.Handler {
	return func(r *web.Request) error {
		var file consent.File
		session, err := r.SessionWith(func(claimed web.Session, check postgres.Rider) (err error) {
			file, err = p.Register.Brief(r.Ctx(), *cmp.Or(claimed.Person, &people.Person{}), check)
			return err
		})
		switch {
		case err != nil:
			return err
		case session == nil:
			return r.SessionEnded()
		case session.Person == nil && r.Request.Method == http.MethodGet:
			return r.SeeOther("/profile") // Staff choose there to act for themselves.
		case session.Person == nil:
			return r.Forbidden()
		}
		return page(r, newVisit(*session, file))
	}
}

// refresh asks the registry again, as cover, region or code may have changed since sign-in.
func (p *Pages) refresh(r *web.Request, v visit) (visit, error) {
	person, err := people.Find(r.Ctx(), p.Registry, v.session.Subject)
	if err != nil || reflect.DeepEqual(person, v.file.Person) {
		return v, err
	}
	v.session.Person = &person
	if err := r.SaveSession(v.session); err != nil {
		return v, err
	}
	file, err := p.Register.Brief(r.Ctx(), person)
	return newVisit(v.session, file), err
}
