package counter

import (
	"errors"
	"html/template"
	"net/http"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/office"
	"pregresso/shared/people"
)

const receiptPage web.Page = "counter/receipt"

// receiptView is a page in the operator's language around a sheet in the person's.
type receiptView struct {
	Office   office.Office
	Ticket   string
	Language *locale.Language
	Receipt  citizen.Receipt
	Family   *family
	Sheet    template.HTML // Receipt, already rendered, when Language is not the page's.
}

func (p *Pages) receiptRoute(r *staff.Request, t ticket) string {
	return "/counter/receipt?ticket=" + p.seal(r, toPrint, t)
}

func (p *Pages) showReceipt(r *staff.Request) error {
	r.SwitchTo("/counter/day")
	t, ok := p.open(r, toPrint, r.Query("ticket"))
	if !ok { // A link from an earlier session: the day's list has a fresh one.
		return r.SeeOther("/counter/day")
	}
	if err := r.Record(audit.Receipt, t.Person); err != nil {
		return err
	}
	decision, err := p.Register.Verify(r.Ctx(), t.Person, t.Receipt)
	if errors.Is(err, consent.ErrNoReceipt) {
		return r.NotFound()
	}
	if err != nil {
		return err
	}
	names, err := p.Directory.Names(r.Ctx(), decision.Office)
	if err != nil {
		return err
	}
	person, err := people.Find(r.Ctx(), p.Registry, t.Person)
	if err != nil {
		return err
	}
	file, err := p.Register.Brief(r.Ctx(), person)
	if err != nil {
		return err
	}
	view := receiptView{Office: r.Profile.Office, Ticket: p.seal(r, toPrint, t), Language: r.Lang}
	view.Receipt = citizen.NewReceipt(p.signer, citizen.Entry{Decision: decision, OfficeName: names[decision.Office]}, file.Standing(), file.Access(consent.ViaCounter))
	if lang, known := p.views.Catalog().Find(r.Query("language")); known && lang.Code != r.Lang.Code {
		view.Language = lang
		if view.Sheet, err = p.views.Block(lang, receiptPage, "sheet", view.Receipt); err != nil {
			return err
		}
	}
	view.Family = p.familyOf(r, decision, view.Language)
	return r.Render(http.StatusOK, receiptPage, view)
}
