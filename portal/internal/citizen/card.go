package citizen

import (
	"net/http"
	"time"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

const (
	cardPage web.Page = "citizen/card"
	// cardYears is how long a card lasts.
	cardYears = 6
)

func showCard(r *web.Request) error { return r.RenderOnce(http.StatusOK, cardPage, web.Form{}) }

// submitCard signs a person in with the details on their health card.
func (p *Pages) submitCard(r *web.Request) error {
	form := r.Form()
	if form.Translating() {
		return r.Render(http.StatusOK, cardPage, form)
	}
	id, err := ident.TypedFiscalCode(form.Value("fiscal_code"))
	form.Check("fiscal_code", err)
	number, err := ident.TypedCardNumber(form.Value("card_number"))
	form.Check("card_number", err)
	// A card that has expired is still accepted.
	expiry := readDate(r, &form, "expiry", time.Now().Year()+30)

	noMatch := "card.no_match"
	if !expiry.IsZero() && id.LatestBirth(expiry) == expiry {
		noMatch = "card.expiry_is_birth"
		// A card can expire on its holder's 100th birthday, and only then is the registry asked.
		if today := rome.DateOf(time.Now()); expiry.Start().Before(today.Start()) || expiry.Year > today.Year+cardYears {
			form = form.With("expiry_day", noMatch)
		}
	}
	return p.signIn(r, attempt{
		page: cardPage, form: form, noMatch: noMatch,
		via: consent.ViaCard, id: id, proof: people.Proof{Card: number, Date: expiry},
	})
}
