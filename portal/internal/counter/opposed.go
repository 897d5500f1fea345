package counter

import (
	"net/http"
	"net/url"

	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
)

// The forms for someone who has opposed, as their hidden field "task" names them. None holds a
// hidden revocation: the keys that record an opposition must never undo one.
const (
	reprinting = "reprint"
	revoking   = "revoke"
	confirming = "confirm"
)

// Opposed reports whether the person's opposition stands.
func (v counterView) Opposed() bool { return v.Visit.Standing.Value == consent.Opposed }

// Revoking reports whether the operator has asked for the revocation's form.
func (v counterView) Revoking() bool {
	return v.Opposed() && (v.Value("task") == revoking || v.Value("choice") == "revoke")
}

// Confirming reports whether the form is for a parent or guardian who makes the opposition their own.
func (v counterView) Confirming() bool { return v.Visit.Confirmable && v.Value("task") == confirming }

// Exposed reports whether to warn that whoever holds the card can revoke the opposition.
func (v counterView) Exposed() bool {
	return v.Visit.Confirmable && (v.Visit.Minor || v.Confirming())
}

// showTask opens one of those forms for the person on the screen.
func (p *Pages) showTask(task string) func(*staff.Request) error {
	return func(r *staff.Request) error {
		t, ok := p.open(r, toDecide, r.Query("ticket"))
		if !ok {
			return r.SeeOther("/counter")
		}
		return p.lookUp(r, t.Person, func(file consent.File) error {
			var form web.Form
			if file.Standing().Receipt == t.Receipt { // Otherwise Back, or an old tab, led here.
				form.Values = url.Values{"task": {task}}
			}
			return p.showPerson(r, http.StatusOK, file, form)
		})
	}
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
