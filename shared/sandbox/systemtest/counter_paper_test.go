package systemtest

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/paper"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestACountersSheetIsSignedAndSaysWhenItNoLongerStands(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := newStaffWorld(t, person)
	w.Decide(person, world.Oppose)
	// The day's list leads to the receipts that this operator recorded.
	testdb.Exec(t, w.DB, `UPDATE decisions SET via = 'counter', actor_role = 'OAM', actor_id = $1, operator_id = $1, office_code = '030901'`, aslOperator.ID)
	code := testdb.Get[string](t, w.DB, `SELECT receipt FROM decisions`)

	page := browser.New(t, browser.Options{})
	w.providers.Browse(page, aslOperator.ID)
	page.Go(w.Site + "/it/counter/day")
	address := browser.Eval[string](page, `document.querySelector("main a[href*='/counter/receipt']").href`)
	for _, want := range []string{"La scadenza è il", "non vale più"} {
		page.Go(address)
		sheet := paper.Print(t, page, "counter-sheet")
		proved := w.Command("portal", "receipt", "check", sheet.QR, "--person", string(person.ID), "--receipt", code)
		if sheet.Pages != 1 || !strings.Contains(sheet.Text, want) || !strings.Contains(proved, "opposed") {
			t.Errorf("want %q on one page; got %+v, and %s", want, sheet, proved)
		}
		w.Decide(person, world.Revoke)
	}
}
