package counter

import (
	"net/http"
	"regexp"
	"strings"

	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/office"
	"pregresso/shared/people"
)

const counterPage web.Page = "counter/counter"

// counterView is the field for a code and, below it, what the last one led to.
type counterView struct {
	web.Form
	Office  office.Office
	Refused *refused
	Visit   *visit
}

type refused struct {
	Code ident.ID
	Why  refusal
}

// visit is a person whom the office serves.
type visit struct {
	Person   people.Person
	Standing consent.Decision
	consent.Access
	Ticket string
}

// Deciding reports whether the page holds the decision's form.
func (v counterView) Deciding() bool { return v.Visit != nil && v.Visit.State == consent.Open }

func (p *Pages) showCounter(r *staff.Request) error {
	return render(r, http.StatusOK, counterView{})
}

func (p *Pages) submitCode(r *staff.Request) error {
	form := r.Form()
	id, err := ident.ParseID(unscanned(form.Value("code")))
	if form.Check("code", err); form.Invalid() {
		observe(r, "lookup", "invalid")
		return render(r, http.StatusUnprocessableEntity, counterView{Form: form})
	}
	if err := r.Record(audit.LookUp, id); err != nil {
		return err
	}
	file, why, err := p.fileOf(r, id)
	if err != nil {
		observe(r, "lookup", "error")
		return err
	}
	if why != "" {
		return refuse(r, "lookup", id, why)
	}
	observe(r, "lookup", "ok")
	return p.showPerson(r, http.StatusOK, file, web.Form{})
}

// symbology is the prefix, such as ]A0, by which some scanners say what kind of barcode they read.
var symbology = regexp.MustCompile(`^\][A-Za-z][0-9]`)

// unscanned drops what a scanner adds to a code, including Code 39's start and stop characters.
func unscanned(input string) string {
	if len(input) > ident.MaxInput {
		return input
	}
	return strings.Trim(symbology.ReplaceAllString(strings.TrimSpace(input), ""), "*")
}

func (p *Pages) showPerson(r *staff.Request, status int, file consent.File, form web.Form) error {
	v := visit{Person: file.Person, Standing: file.Standing(), Access: file.Access(consent.ViaCounter)}
	v.Ticket = p.seal(r, toDecide, ticket{v.Person.GivenCode(), v.Standing.Receipt})
	return render(r, status, counterView{Form: form, Visit: &v})
}

func refuse(r *staff.Request, kind string, id ident.ID, why refusal) error {
	if why == noCover {
		observe(r, kind, "no_cover")
	} else {
		observe(r, kind, "refused")
	}
	return render(r, http.StatusForbidden, counterView{Refused: &refused{id, why}})
}

func render(r *staff.Request, status int, view counterView) error {
	r.SwitchTo("/counter")
	view.Office = r.Profile.Office
	return r.Render(status, counterPage, view)
}
