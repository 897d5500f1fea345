package counter

import (
	"net/http"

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
	Family  *family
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
	Minor        bool
	Confirmable  bool
	Ticket       string
	ReceiptRoute string // Of the standing decision, if there is one.
}

// Deciding reports whether the page holds a form for the person.
func (v counterView) Deciding() bool { return v.Visit != nil && v.Visit.State == consent.Open }

// Who is the answer to select. The operator must choose wherever another may be the one to decide.
func (v counterView) Who() string {
	protected := v.Opposed() && !v.Visit.Confirmable
	if who := v.Value("who"); who != "" || v.Visit.Minor || protected || v.Confirming() {
		return who
	}
	return "person"
}

func (p *Pages) showCounter(r *staff.Request) error {
	return render(r, http.StatusOK, counterView{Family: p.openFamily(r, r.Query("family"), r.Query("language"))})
}

func (p *Pages) submitCode(r *staff.Request) error {
	form := r.Form()
	view := counterView{Family: p.openFamily(r, form.Value("family"), form.Value("language"))}
	dropNames(form, "code")
	id, err := ident.TypedID(unscanned(form.Value("code")))
	if form.Check("code", err); form.Invalid() {
		observe(r, "lookup", "invalid")
		view.Form = form
		return render(r, http.StatusUnprocessableEntity, view)
	}
	return p.lookUp(r, id, func(file consent.File) error {
		observe(r, "lookup", "ok")
		view.Visit = p.visit(r, file)
		return render(r, http.StatusOK, view.withFamily())
	})
}

// lookUp logs that the operator saw a person's file, and shows it if they may.
func (p *Pages) lookUp(r *staff.Request, id ident.ID, show func(consent.File) error) error {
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
	return show(file)
}

func (p *Pages) visit(r *staff.Request, file consent.File) *visit {
	v := &visit{Person: file.Person, Standing: file.Standing(), Access: file.Access(consent.ViaCounter), Minor: file.Minor()}
	v.Confirmable = v.State == consent.Open && file.Confirmable()
	t := ticket{v.Person.GivenCode(), v.Standing.Receipt}
	if v.Ticket = p.seal(r, toDecide, t); t.Receipt != "" {
		v.ReceiptRoute = p.receiptRoute(r, t)
	}
	return v
}

func (p *Pages) showPerson(r *staff.Request, status int, file consent.File, form web.Form) error {
	return render(r, status, counterView{Form: form, Visit: p.visit(r, file)})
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
