package citizen_test

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

var (
	oppose = fields{"choice": "oppose", "notice": "accepted"}
	revoke = fields{"choice": "revoke", "notice": "accepted"}
)

func expectDecisions(t *testing.T, w *world.Test, want int) {
	t.Helper()
	if got := testdb.Get[int](t, w.DB, `SELECT count(*) FROM decisions`); got != want {
		t.Errorf("the register holds %d decisions, not %d", got, want)
	}
}

func receiptCode(t *testing.T, page world.Page) string {
	t.Helper()
	return find(t, page, ".receipt-code strong").Text()
}

func TestNothingIsRecordedWithoutAChoiceAndTheNotice(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	form := enter(t, v, holder)
	if find(t, form, "[checked]").Length() != 0 {
		t.Error("an answer is pre-selected")
	}
	page := submit(t, v, form, "/en/decision", fields{"choice": "oppose"})
	expect(t, page, http.StatusUnprocessableEntity, "Confirm that you have read")
	if find(t, page, "[checked]").AttrOr("value", "") != "oppose" {
		t.Error("the choice was not kept")
	}
	expect(t, submit(t, v, form, "/en/decision", oppose, fields{"choice": "maybe"}), http.StatusUnprocessableEntity, "Choose one")
	expect(t, submit(t, v, form, "/en/decision", revoke), http.StatusUnprocessableEntity, "no opposition to revoke")
	expect(t, submit(t, v, form, "/en/decision", fields{"choice": "none"}), http.StatusOK, "You need do nothing more")
	expect(t, open(t, v, "/en/receipt"), http.StatusOK, "You have not opposed")
	expectDecisions(t, w, 0)
}

func TestRepeatsShowOneReceiptAndAStaleFormChangesNothing(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	form := enter(t, v, holder)
	codes := make([]string, 12)
	var clicks sync.WaitGroup
	for i := range codes {
		clicks.Go(func() { codes[i] = receiptCode(t, submit(t, v, form, "/en/decision", oppose)) })
	}
	clicks.Wait()
	if codes[0] == "" || strings.Join(codes, "") != strings.Repeat(codes[0], len(codes)) {
		t.Errorf("receipts: %q", codes)
	}
	expect(t, submit(t, v, form, "/en/decision", fields{"choice": "none"}), http.StatusConflict, "You opposed on")

	expect(t, send(t, v, "/en/decision", revoke), http.StatusOK, "Your revocation is recorded")
	expect(t, submit(t, v, form, "/en/decision", oppose), http.StatusConflict, "we recorded nothing", "You revoked your opposition")
	expectDecisions(t, w, 2)
}

func TestAFormNeverRecordsForSomeoneWhoSignedInFromAnotherTab(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	form := enter(t, v, holder)
	enter(t, v, visitor)
	expect(t, submit(t, v, form, "/en/decision", oppose), http.StatusConflict, "for another person", string(visitor.ID))
	expectDecisions(t, w, 0)
}

func TestCoverLostAfterSignInStopsADecision(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	enter(t, v, holder)
	send(t, v, "/en/decision", oppose)
	form, gone := open(t, v, "/en/decision"), holder
	gone.Assisted = false
	w.Must(w.AddPeople(t.Context(), gone))

	expect(t, submit(t, v, form, "/en/decision", revoke), http.StatusForbidden, "was not recorded", "no active health cover")
	expect(t, enter(t, w.Visitor(), gone), http.StatusOK, "no active health cover", "You opposed on")
	expectDecisions(t, w, 1)
}

func TestADecisionCitesTheDeployersNoticeAsItWasShown(t *testing.T) {
	dir := t.TempDir()
	write := func(text string) {
		if err := os.WriteFile(filepath.Join(dir, "it.txt"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("\uFEFF# Titolo\r\nPrima <b>riga</b>\r\n\r\n- uno\r\n- due\r\n")
	w := serve(t, []string{"PREGRESSO_NOTICE_DIR=" + dir})
	v := w.Visitor()
	old := enter(t, v, holder)
	expect(t, old, http.StatusOK, "Prima <b>riga</b>", "The Italian text is the binding one")
	if find(t, old, "[lang=it] h3, [lang=it] li").Length() != 3 || strings.Contains(old.Body, "Sample text") {
		t.Errorf("the notice is not set out as Italian text: %s", old.Body)
	}

	write("Secondo testo")
	w.Portal("PREGRESSO_NOTICE_DIR=" + dir)
	v.Site = w.Site
	expect(t, submit(t, v, old, "/en/decision", oppose), http.StatusConflict, "The notice has changed", "Secondo testo")
	send(t, v, "/en/decision", oppose)
	if body := testdb.Get[string](t, w.DB, `SELECT body FROM decisions JOIN notices ON version = notice_version`); body != "Secondo testo" {
		t.Errorf("the decision cites %q", body)
	}
}

func TestThePagesFollowAPeriodFromUnplannedToBlocked(t *testing.T) {
	w := world.ForTest(t)
	w.Must(w.AddPeople(t.Context(), holder, visitor))
	w.Portal()
	v := w.Visitor()
	expect(t, enter(t, v, holder), http.StatusForbidden, "The dates have not been set")
	w.Command("portal", "period", "add", "later", "--from", "2090-04-22", "--to", "2090-06-30")
	expect(t, open(t, v, "/en/"), http.StatusOK, "from 22 April 2090 at 00:00 to 30 June 2090 at 23:59")
	expect(t, open(t, v, "/en/decision"), http.StatusForbidden, "not open yet", "22 April 2090")

	today := rome.DateOf(time.Now())
	w.Command("portal", "period", "add", "now", "--from", today.Add(0, -1).String(), "--to", today.Add(0, 5).String())
	expect(t, open(t, v, "/en/"), http.StatusOK, "days left")
	form := open(t, v, "/en/decision")
	code := receiptCode(t, submit(t, v, form, "/en/decision", oppose))
	late := open(t, v, "/en/decision")

	w.Command("portal", "period", "end", "now")
	expect(t, submit(t, v, form, "/en/decision", oppose), http.StatusOK, code)
	expect(t, submit(t, v, late, "/en/decision", revoke), http.StatusForbidden, "was not recorded", "You opposed on", "has not yet confirmed")
	w.Command("worker", "once")
	expect(t, enter(t, w.Visitor(), holder), http.StatusOK, "Your region (Lombardy) confirmed", "has been in effect since")
	expectDecisions(t, w, 1)
}

func TestOutsideAPeriodEachPersonIsToldTheirOwnWindow(t *testing.T) {
	today := rome.DateOf(time.Now())
	newAdult, returned := madeup.WithCard(3, "030"), madeup.WithCard(4, "030")
	newAdult.BirthDate, returned.ReactivatedOn = today.Add(-18, -3), today.Add(0, -3)
	w := world.ForTest(t)
	w.Must(w.AddPeople(t.Context(), holder, newAdult, returned))
	w.Command("portal", "period", "add", "past", "--from", "2024-04-22", "--to", "2024-06-30", "--allow-past")
	w.Portal()
	expect(t, enter(t, w.Visitor(), newAdult), http.StatusOK, "ended on 30 June 2024 at 23:59")

	w.Command("portal", "rules", "enable", "new-adults")
	w.Command("portal", "rules", "enable", "reactivated")
	deadline := func(from rome.Date) string { return from.Add(0, 29).Start().Format("2 January 2006") + " at 23:59" }
	v := w.Visitor()
	expect(t, open(t, v, "/en/"), http.StatusOK, "if you turn 18", "only at a counter")
	expect(t, enter(t, v, holder), http.StatusOK, "is closed", "You have not opposed")
	expect(t, enter(t, v, returned), http.StatusForbidden, "only at a counter", deadline(returned.ReactivatedOn))
	expect(t, enter(t, v, newAdult), http.StatusOK, "just turned 18", deadline(newAdult.BirthDate.Add(18, 0)))
	expect(t, send(t, v, "/en/decision", oppose), http.StatusOK, "Your opposition is recorded")
}

func TestARegionIsNotSaidToBeLateWhileACounterWindowIsOpen(t *testing.T) {
	returned := madeup.WithCard(4, "030")
	w := world.ForTest(t).Open(returned)
	w.Portal()
	w.Decide(returned, world.Oppose)
	testdb.Exec(t, w.DB, `UPDATE people SET reactivated_on = current_date - 3`)
	w.Command("portal", "rules", "enable", "reactivated")
	w.Must(w.ClosePeriod(t.Context(), world.Period))

	page := enter(t, w.Visitor(), returned)
	expect(t, page, http.StatusOK, "only at a counter")
	if steps := find(t, page, ".steps").Text(); steps != "" {
		t.Errorf("nothing is owed to the region yet, and the page says: %s", steps)
	}
}
