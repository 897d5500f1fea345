package citizen

import (
	"net/url"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/proof"
	"pregresso/shared/rome"
	"pregresso/shared/secret"
)

// SampleReceipt is for the gallery. It is signed with a key that no deployment has.
func SampleReceipt(entry Entry) Receipt {
	signer := proof.NewSigner(secret.Ring{secret.Secret("sample")})
	return Receipt{Entry: entry, Proof: signer.Sign(entry.Decision), Closes: rome.DateOf(entry.DecidedAt).Add(0, 49).End(), Open: true}
}

// receiptSamples are the receipt and its check, in every state.
func receiptSamples(opposed, revoked consent.Decision, atCounter Entry, progress *consent.Progress) []web.Sample {
	open := func(d consent.Decision) Receipt { return SampleReceipt(Entry{Decision: d}) }
	sealed, tooLate, replaced := SampleReceipt(atCounter), open(revoked), open(opposed)
	sealed.Open, tooLate.Open, replaced.Replaced = false, false, true

	typed := web.Form{Values: url.Values{"receipt": {"TEST-0123"}, "id": {string(opposed.PersonID)}}}
	scanned := open(opposed).Proof
	return []web.Sample{
		{Name: "receipt", Page: receiptPage, View: receiptView{Receipt: open(opposed)}, SignedIn: true},
		{Name: "receipt-revoked", Page: receiptPage, View: receiptView{Receipt: open(revoked)}, SignedIn: true},
		{Name: "receipt-revoked-closed", Page: receiptPage, View: receiptView{Receipt: tooLate}, SignedIn: true},
		{Name: "receipt-replaced", Page: receiptPage, View: receiptView{Receipt: replaced}, SignedIn: true},
		{Name: "receipt-counter", Page: receiptPage, View: receiptView{sealed, progress}, SignedIn: true},
		{Name: "verify", Page: verifyPage, View: verifyView{}},
		{Name: "verify-errors", Page: verifyPage, View: verifyView{Form: typed.With("receipt", errReceiptForm.Key)}},
		{Name: "verify-scanned", Page: verifyPage, View: verifyView{Proof: &scanned}},
		{Name: "verified", Page: verifiedPage, View: opposed},
		{Name: "verified-lost", Page: lostPage, View: opposed},
	}
}
