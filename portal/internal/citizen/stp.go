package citizen

import (
	"net/http"
	"time"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
)

const stpPage web.Page = "citizen/stp"

func showSTP(r *web.Request) error { return r.RenderOnce(http.StatusOK, stpPage, web.Form{}) }

// submitSTP signs a person in with their STP code, and where and when it was issued.
func (p *Pages) submitSTP(r *web.Request) error {
	form := r.Form()
	if form.Translating() {
		return r.Render(http.StatusOK, stpPage, form)
	}
	id, err := ident.TypedSTP(form.Value("stp_code"))
	form.Check("stp_code", err)
	region, err := ident.ParseRegion(form.Value("region"))
	form.Check("region", err)
	issued := readDate(r, &form, "issued", time.Now().Year()+1)

	return p.signIn(r, attempt{
		page: stpPage, form: form, noMatch: "stp.no_match",
		via: consent.ViaSTP, id: id, proof: people.Proof{Region: region, Date: issued},
	})
}
