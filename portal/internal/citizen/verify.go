package citizen

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/proof"
)

const (
	verifyPage   web.Page = "citizen/verify"
	verifiedPage web.Page = "citizen/verified"
)

type verifyView struct {
	web.Form
	Proof *proof.Proof // Set when the person came by the QR code.
}

// KeepsAnswers marks the view for [web.Form.Translating].
func (verifyView) KeepsAnswers() {}

func optionalProof(text string) *proof.Proof {
	if signed, err := proof.Parse(text); err == nil {
		return &signed
	}
	return nil
}

func showVerify(r *web.Request) error {
	text, scanned := r.GetQuery(proof.Parameter)
	if !scanned {
		text = proofBeforeSwitch(r)
	}
	view := verifyView{Proof: optionalProof(text)}
	switch {
	case view.Proof != nil:
		return r.Render(http.StatusOK, verifyPage, view)
	case scanned:
		view.Form = view.With("", "verify.unreadable")
		return r.Render(http.StatusUnprocessableEntity, verifyPage, view)
	}
	return r.RenderOnce(http.StatusOK, verifyPage, view)
}

// proofBeforeSwitch keeps the proof across a change of language, whose links carry no query. The
// PDF's QR code leads to the Italian page, whoever scans it.
func proofBeforeSwitch(r *web.Request) string {
	from, err := url.Parse(r.Request.Referer())
	if err != nil || from.Path == r.Request.URL.Path || !strings.HasSuffix(from.Path, "/verify") {
		return ""
	}
	return from.Query().Get(proof.Parameter)
}

// submitVerify confirms one receipt to whoever holds it, and says nothing of later decisions.
func (p *Pages) submitVerify(r *web.Request) error {
	view := verifyView{r.Form(), optionalProof(r.Request.Form.Get(proof.Parameter))}
	if view.Translating() {
		return r.Render(http.StatusOK, verifyPage, view)
	}
	event := web.Event{Kind: "verify", Outcome: "error"}
	defer func() { r.Observe(event) }()

	receipt, err := parseReceipt(view.Value("receipt"))
	view.Check("receipt", err)
	id, err := ident.TypedID(view.Value("id"))
	view.Check("id", err)
	if view.Invalid() {
		event.Outcome = "invalid"
		return r.Render(http.StatusUnprocessableEntity, verifyPage, view)
	}

	var lost *proof.Claim
	decision, err := p.Register.Verify(r.Ctx(), id, receipt)
	unknown := errors.Is(err, consent.ErrNoReceipt)
	if unknown {
		lost, err = p.signedClaim(r, view.Proof, id, receipt)
	}
	if err != nil {
		return fmt.Errorf("verify a receipt: %w", err)
	}
	wait, err := p.site.Attempts.Settle(r, "verify", id, unknown && lost == nil)
	switch {
	case err != nil:
		return err
	case lost != nil: // A signature cannot be guessed, so no lock may keep this quiet.
		return p.renderLost(r, *lost)
	case wait > 0:
		event.Outcome = "locked"
		return renderLocked(r, wait, false)
	case unknown:
		if view.Form, err = p.site.Attempts.Warn(r, "verify", id, view.With("", "verify.no_match")); err != nil {
			return err
		}
		event.Outcome = "no_match"
		return r.Render(http.StatusUnprocessableEntity, verifyPage, view)
	}
	event.Outcome, event.Region = "ok", decision.Region
	return r.Render(http.StatusOK, verifiedPage, decision)
}
