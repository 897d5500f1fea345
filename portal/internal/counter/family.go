package counter

import (
	"net/url"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/staff"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

// family is a parent or guardian who stays at the counter for another child or ward. It travels in
// the page, from a receipt to the next form and no further, so it cannot outlast their visit.
type family struct {
	Who      string // asParent or asGuardian, which are also the form's answers.
	Actor    ident.ID
	Language string
	Ticket   string
}

// familyOf is who made a decision for another, if this operator recorded it. Anyone else's was
// checked by someone else, and stays unnamed.
func (p *Pages) familyOf(r *staff.Request, decision consent.Decision, lang *locale.Language) *family {
	who := map[consent.Role]string{consent.RoleParent: asParent, consent.RoleGuardian: asGuardian}[decision.Role]
	if who == "" || decision.Operator != r.Profile.FiscalCode {
		return nil
	}
	return &family{who, decision.ActorID, lang.Code, p.seal(r, who, ticket{Person: decision.ActorID})}
}

func (p *Pages) openFamily(r *staff.Request, text, language string) *family {
	for _, who := range []string{asParent, asGuardian} {
		if t, ok := p.open(r, who, text); ok {
			lang, _ := p.views.Catalog().Find(language)
			return &family{who, t.Person, lang.Code, text}
		}
	}
	return nil
}

// withFamily moves the family into the form of the person just looked up, unless that cannot be
// their child. It waits for the next code if this child's opposition is protected already.
func (v counterView) withFamily() counterView {
	f, person := v.Family, v.Visit.Person
	if f == nil {
		return v
	}
	related := person.ID != f.Actor && (f.Who == asGuardian || v.Visit.Minor || person.BirthDate.IsZero())
	if related {
		v.Values = url.Values{"who": {f.Who}, "actor_code": {string(f.Actor)}, "language": {f.Language}}
		if v.Visit.Confirmable {
			v.Values.Set("task", confirming)
		}
	}
	if !related || !v.Opposed() || v.Confirming() {
		v.Family = nil
	}
	return v
}
