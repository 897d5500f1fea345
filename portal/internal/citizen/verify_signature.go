package citizen

import (
	"log/slog"
	"net/http"
	"time"

	"pregresso/portal/internal/web"
	"pregresso/shared/ident"
	"pregresso/shared/proof"
)

const lostPage web.Page = "citizen/lost"

// mountProof adds the routes that make a receipt's signature useful.
func (p *Pages) mountProof(site *web.Site) {
	p.signer, p.keys = proof.NewSigner(site.Ring), proof.KeysOf(site.Ring)
	site.GET("/receipt-qr.svg", p.drawQR)
	site.Engine.Match([]string{http.MethodGet, http.MethodHead}, "/receipt-keys.json", site.Handle(p.showKeys))
}

func (p *Pages) showKeys(r *web.Request) error {
	keys, err := p.keys.WithKept(r.Ctx(), p.site.DB)
	if err == nil {
		r.IndentedJSON(http.StatusOK, keys)
	}
	return err
}

// signedClaim is what a proof vouches for, or nil if there is none or it does not match the codes.
func (p *Pages) signedClaim(r *web.Request, signed *proof.Proof, id ident.ID, receipt string) (claim *proof.Claim, err error) {
	if signed == nil {
		return claim, nil
	}
	keys, err := p.keys.WithKept(r.Ctx(), p.site.DB)
	if checked, mismatch := keys.Check(*signed, id, receipt); mismatch == nil {
		claim = &checked
	}
	return claim, err
}

// renderLost owns up to a decision that we signed and no longer hold, and raises the alert. The log
// gets the hour alone: enough to find the gap in the register, and not the person.
func (p *Pages) renderLost(r *web.Request, claim proof.Claim) error {
	slog.Error("a signed receipt is not in the register", "hour", claim.DecidedAt.UTC().Truncate(time.Hour))
	if p.OnLostReceipt != nil {
		p.OnLostReceipt()
	}
	return r.Render(http.StatusOK, lostPage, claim)
}
