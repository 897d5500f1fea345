package citizen_test

import (
	"net/http"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/paper"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestALostOppositionIsMadeAgainAfterTheDeadline(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	code := receiptCode(t, submit(t, v, enter(t, v, holder), "/en/decision", oppose))
	link := paper.Read(t, []byte(open(t, v, "/en/receipt.pdf").Body), "pdf").QR
	testdb.Exec(t, w.DB, `DELETE FROM decisions`) // As a restore from an older backup would.
	w.Must(w.ClosePeriod(t.Context(), world.Period))

	p := browser.New(t, browser.Options{Width: 360, Height: 640})
	p.Go(link)
	p.Fill("#receipt", code)
	p.Fill("#id", string(holder.ID))
	p.Press(browser.Enter)
	p.WaitText("manca dal nostro registro")
	p.Screenshot("lost")
	expect(t, enter(t, w.Visitor(), holder), http.StatusOK, "No opposition stands")

	w.Command("portal", "window", "grant", string(holder.ID), "--days", "30", "--reason", "Signed receipt missing", "--yes")
	p.ClickText("Entra nel servizio")
	p.WaitText("termine personale, accedi per decidere")
	p.Screenshot("lost-start")
	signIn(p, w, holder)
	p.WaitText("You have been given a deadline of your own")
	answerFirst(p)
	p.WaitFor(".facts [data-status=opposed]")
	expectOnlyAnOpposition(t, w, holder)
}
