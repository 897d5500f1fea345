package systemtest

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestCorrectingARegionReplacesTheMessageThatWasRefused(t *testing.T) {
	for name, start := range map[string]func(*testing.T, ...madeup.Person) watched{"file": watchFile, "live": watchLive} {
		t.Run(name, func(t *testing.T) {
			person := madeup.WithCard(1, "120")
			w := start(t, movedTo("030", person))
			w.Set("PREGRESSO_MAX_REFUSALS=1")
			w.Regions["030"].Misbehave(regions.Refusal)
			w.Decide(person, world.Oppose)
			if err := w.ClosePeriod(t.Context(), world.Period); err == nil {
				t.Fatal("the worker was done though its message was refused")
			}
			w.wantOutput(0, "Parked messages", "worker", "status")

			if w.live != nil {
				w.live.Put(person)
			} else {
				w.Must(w.AddPeople(t.Context(), person))
			}
			w.Command("worker", "once")
			w.wantListed(person)
			w.wantOutput(0, "agree", "worker", "reconcile")
		})
	}
}

func TestAnUnreadableRecordHoldsUpItsOwnerAlone(t *testing.T) {
	unlucky, other, silent := madeup.WithCard(1, "030"), madeup.WithCard(2, "120"), madeup.WithCard(3, "120")
	w := watchLive(t, unlucky, other, silent)
	w.Decide(unlucky, world.Oppose)
	w.Decide(other, world.Oppose)
	w.live.Put(movedTo("999", unlucky))

	w.Command("portal", "period", "end", world.Period)
	w.wantOutput(1, "portal people pending", "worker", "once")
	w.wantListed(other)
	w.wantVerdict("pending", unlucky)
	w.wantVerdict("blocked", other)
	w.wantVerdict("allowed", silent)
	w.wantOutput(0, "cannot be read: 1", "worker", "status")
	if strings.Contains(w.Logs.String(), string(unlucky.ID)) {
		t.Error("a code has entered the log")
	}
	w.wantOutput(0, string(unlucky.ID), "portal", "people", "pending")

	w.live.Put(unlucky)
	w.wantVerdict("pending", unlucky)
	w.Command("worker", "once")
	w.wantListed(unlucky, other)
	w.wantOutput(0, "agree", "worker", "reconcile")
}

func TestAGrantedWindowLetsInSomeoneWhoWasWronglyShutOut(t *testing.T) {
	shutOut, other := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	shutOut.Assisted = false
	w := watchFile(t, shutOut, other)
	w.close()
	w.wantVerdict("allowed", shutOut)

	grant := func(code int, text, who, days, reason string) {
		t.Helper()
		w.wantOutput(code, text, "portal", "window", "grant", who, "--days", days, "--reason", reason)
	}
	grant(2, "from 1 to 90 days", string(shutOut.ID), "3000", "case 7")
	grant(2, "--reason", string(shutOut.ID), "3", " ")
	grant(2, "CODE", string(shutOut.ID[:15]), "3", "case 7")
	grant(1, "does not know this code", string(madeup.FiscalCode(9)), "3", "case 7")
	wantResult(t, w.RunAtTerminal(t.Context(), "n", "portal", "window", "grant", string(other.ID), "--days=90", "--reason=7"), 1, "nothing was changed")
	grant(0, "can decide", string(shutOut.ID), "3", "case 7, paper form of "+string(shutOut.ID)+", by "+strings.ToLower(string(other.ID)))
	if logged := testdb.Get[string](t, w.DB, `SELECT detail FROM audit_log WHERE subject <> ''`); logged != "window grant, 3 days: case 7, paper form of (the code), by (the code)" {
		t.Errorf("the access log has %q", logged)
	}
	grant(0, testdb.Get[string](t, w.DB, `SELECT ((closes_at AT TIME ZONE 'Europe/Rome')::date - 1)::text FROM windows WHERE kind = 'granted'`),
		string(shutOut.ID), "1", "a shorter one takes no time away")
	w.wantVerdict("pending", shutOut)
	w.wantVerdict("allowed", other)
	w.Decide(shutOut, world.Oppose)
	if page, _ := w.Visitor().Decide(t.Context(), other, world.Oppose); page.IsReceipt() || page.Code == http.StatusInternalServerError {
		t.Errorf("someone else got status %d at %s", page.Code, page.Path)
	}

	testdb.Exec(t, w.DB, `UPDATE windows SET closes_at = clock_timestamp() WHERE kind = 'granted'`)
	w.Command("worker", "once")
	w.wantVerdict("blocked", shutOut)
	w.wantListed(shutOut)
}
