package citizen_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/paper"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestAReceiptStillProvesADecisionThatTheRegisterLost(t *testing.T) {
	metrics := program.FreeAddress()
	w := serve(t, []string{"PREGRESSO_METRICS_LISTEN=" + metrics})
	v := w.Visitor()
	enter(t, v, holder)
	code := receiptCode(t, w.Decide(holder, "oppose"))
	link := paper.Read(t, []byte(open(t, v, "/en/receipt.pdf").Body), "pdf").QR
	query, found := strings.CutPrefix(link, w.Site+"/it/verify?")
	if !found || strings.Contains(link, string(holder.ID)) {
		t.Fatalf("the QR code holds %s", link)
	}

	asked := fields{"receipt": code, "id": string(holder.ID)}
	scan := func(sets ...fields) world.Page {
		v := w.Visitor()
		return submit(t, v, open(t, v, "/en/verify?"+query), "/en/verify", sets...)
	}
	expectAlerts := func(count string) {
		t.Helper()
		if !strings.Contains(open(t, world.NewVisitor("http://"+metrics, nil), "/metrics").Body, "\npregresso_receipts_lost_total "+count+"\n") {
			t.Errorf("the count of lost receipts is not %s", count)
		}
	}
	expect(t, scan(asked), http.StatusOK, "The receipt is genuine")
	expect(t, open(t, v, "/en/verify?"+query[:40]), http.StatusUnprocessableEntity, "is not whole")

	testdb.Exec(t, w.DB, `DELETE FROM decisions`) // As a restore from an older backup would.
	expect(t, scan(asked, fields{"id": string(visitor.ID)}), http.StatusUnprocessableEntity, "No receipt matches")
	for range 6 { // Someone who types the codes alone gets locked, which must not hide the loss.
		send(t, v, "/en/verify", asked)
	}
	expectAlerts("0")
	expect(t, scan(asked), http.StatusOK, "missing from our register", "Opposition", "could be loaded", "take the receipt to a counter")
	expectAlerts("1")

	t.Run("after a change of language and a slip, without scripts", func(t *testing.T) {
		p := browser.New(t, browser.Options{NoScripts: true})
		p.Go(link)
		p.Click(".languages summary")
		p.ClickText("English")
		p.WaitText("Check a receipt")
		p.Fill("#id", string(holder.ID))
		p.Click("main button.button")
		p.WaitFor(".summary")
		p.Fill("#receipt", code)
		p.Click("main button.button")
		p.WaitText("missing from our register")
	})

	t.Run("once its secret is gone, and with no database", func(t *testing.T) {
		rotated := "PREGRESSO_SECRET=" + strings.Repeat("ab", 32)
		w.Portal(rotated, "PREGRESSO_OLD_SECRETS="+testdb.Secret)
		w.Portal(rotated)
		expect(t, scan(asked), http.StatusOK, "missing from our register")

		keys := filepath.Join(w.Dir, "keys.json")
		w.Must(os.WriteFile(keys, []byte(open(t, w.Visitor(), "/receipt-keys.json").Body), 0o600))
		check := []string{"PREGRESSO_SECRET=", "PREGRESSO_DATABASE_URL=", "portal", "receipt", "check", link, "--keys", keys, "--receipt", code, "--person"}
		if proved := w.Command(append(check, string(holder.ID))...); !strings.Contains(proved, "this person opposed at") {
			t.Errorf("got %s", proved)
		}
		if result := w.Run(t.Context(), append(check, string(visitor.ID))...); result.Code != 1 || !strings.Contains(result.Output, "does not match") {
			t.Errorf("exit code %d: %s", result.Code, result.Output)
		}
	})

	logs := w.Logs.String()
	if !strings.Contains(logs, "a signed receipt is not in the register") || strings.Contains(logs, string(holder.ID)) || strings.Contains(logs, query) {
		t.Error("the log must tell of the loss, and not of the person")
	}
}
