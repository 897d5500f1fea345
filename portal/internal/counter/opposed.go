package counter

import (
	"net/http"
	"net/url"

	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
)

// The two forms for someone who has opposed, as their hidden field "task" names them. Neither holds
// a hidden choice: the keys that record an opposition must never record its revocation.
const (
	reprinting = "reprint"
	revoking   = "revoke"
)

// Opposed reports whether the person's opposition stands.
func (v counterView) Opposed() bool { return v.Visit.Standing.Value == consent.Opposed }

// Revoking reports whether the operator has asked for the revocation's form.
func (v counterView) Revoking() bool {
	return v.Opposed() && (v.Value("task") == revoking || v.Value("choice") == "revoke")
}

func (p *Pages) showRevoke(r *staff.Request) error {
	t, ok := p.open(r, toDecide, r.Query("ticket"))
	if !ok {
		return r.SeeOther("/counter")
	}
	return p.lookUp(r, t.Person, func(file consent.File) error {
		var form web.Form
		if file.Standing().Receipt == t.Receipt { // Otherwise Back, or an old tab, led here.
			form.Values = url.Values{"task": {revoking}}
		}
		return p.showPerson(r, http.StatusOK, file, form)
	})
}

// reprint leads to the standing receipt, whose page writes the entry in the access log.
func (p *Pages) reprint(r *staff.Request, t ticket) error {
	form := r.Form()
	return p.lookUp(r, t.Person, func(file consent.File) error {
		switch {
		case file.Standing().Receipt != t.Receipt:
			return p.showPerson(r, http.StatusConflict, file, web.Form{}.With("", "counter.unchanged.stale"))
		case form.Value("document") != "accepted":
			return p.showPerson(r, http.StatusUnprocessableEntity, file, form.With("document", "counter.document.missing"))
		}
		lang, _ := p.views.Catalog().Find(form.Value("language"))
		return r.SeeOther(p.receiptRoute(r, t) + "&language=" + lang.Code)
	})
}
