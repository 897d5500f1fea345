package citizen_test

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/paper"
)

func expectOnPaper(t *testing.T, sheet paper.Sheet, texts ...string) {
	t.Helper()
	if sheet.Pages != 1 {
		t.Errorf("it takes %d pages", sheet.Pages)
	}
	for _, text := range texts {
		if !strings.Contains(sheet.Text, text) {
			t.Errorf("the paper lacks %q: %s", text, sheet.Text)
		}
	}
}

func TestEachPDFSaysWhatItRecordsAndWhatFollows(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	enter(t, v, holder)
	download := func(name string) paper.Sheet { return paper.Read(t, []byte(open(t, v, "/en/receipt.pdf").Body), name) }

	w.Decide(holder, "oppose")
	expectOnPaper(t, download("pdf-opposed"), "Ricevuta di opposizione", "La scadenza è il", "blocchiamo i documenti", "(lingua: italiano)")
	w.Decide(holder, "revoke")
	expectOnPaper(t, download("pdf-revoked"), "Ricevuta di revoca", "La scadenza è il", "saranno caricati", "Opponiti di nuovo", w.Site+"/it/")
	w.Must(w.ClosePeriod(t.Context(), "first"))
	expectOnPaper(t, download("pdf-closed"), "La scadenza era il", "saranno caricati", "solo se si apre un nuovo termine")
}

func TestThePrintedPageHasAQRCodeThatTheScreenNeverFetches(t *testing.T) {
	w, p := serve(t, nil), browser.New(t, browser.Options{})
	signIn(p, w, holder)
	for choice, texts := range [][]string{
		{"Receipt for an opposition", "The deadline is", "block the documents"},
		{"Receipt for a revocation", "The deadline is", "will be loaded", "Oppose again before the deadline"},
	} {
		name := []string{"oppose", "revoke"}[choice]
		code := receiptCode(t, w.Decide(holder, name))
		for _, lang := range []string{"en", "ar", "de"} {
			p.Go(w.Site + "/" + lang + "/receipt")
			if browser.Eval[bool](p, `performance.getEntriesByType("resource").some(e => e.name.includes("receipt-qr"))`) {
				t.Error("the screen fetched the QR code")
			}
			sheet := paper.Print(t, p, "printed-"+name+"-"+lang)
			if expectOnPaper(t, sheet, code); lang == "en" {
				expectOnPaper(t, sheet, texts...)
			}
			proved := w.Command("portal", "receipt", "check", sheet.QR, "--person", string(holder.ID), "--receipt", code)
			if !strings.HasPrefix(sheet.QR, w.Site+"/"+lang+"/verify?") || !strings.Contains(proved, name+"d") {
				t.Errorf("%s: %s", sheet.QR, proved)
			}
		}
	}
}
