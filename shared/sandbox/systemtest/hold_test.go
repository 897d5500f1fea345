package systemtest

import (
	"regexp"
	"testing"
	"time"

	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// lastEvening is a period that was added two days ago, has an opposition, and has just ended.
// Portals were up for the stretches given, as minutes before the end.
func lastEvening(t *testing.T, stretches ...[2]int) *world.Test {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	portal := w.Portal()
	w.Decide(person, world.Oppose)
	w.Must(portal.Stop().Err())
	testdb.Exec(t, w.DB, `DELETE FROM heartbeats;
		UPDATE windows SET opens_at = now() - interval '2 days', watched_from = now() - interval '2 days', closes_at = now()`)
	for _, minutes := range stretches {
		testdb.Exec(t, w.DB, `INSERT INTO heartbeats (program, started_at, seen_at)
			SELECT 'portal', closes_at - make_interval(mins => $1), closes_at - make_interval(mins => $2) FROM windows`, minutes[0], minutes[1])
	}
	return w
}

func wantSealed(t *testing.T, w *world.Test) {
	t.Helper()
	runLine(t, w, "worker once", 0, "Nothing remains")
	if got := w.Regions["030"].Count(); got != 1 {
		t.Errorf("the region got %d messages", got)
	}
}

func wantHeld(t *testing.T, w *world.Test, why string) {
	t.Helper()
	runLine(t, w, "worker once", 1, "a seal is held")
	runLine(t, w, "worker status", 0, why)
	runLine(t, w, "portal period list", 0, why)
	if seals := testdb.Get[int](t, w.DB, `SELECT count(*) FROM seals`); seals+w.Regions.Count() > 0 {
		t.Fatalf("%d seals were made, and %d messages sent", seals, w.Regions.Count())
	}
}

func TestAnOutageOnTheLastEveningHoldsTheSealUntilThePeriodIsExtended(t *testing.T) {
	w := lastEvening(t, [2]int{2000, 180})
	wantHeld(t, w, "for 2h59m59s of its last 24 hours (15m0s is allowed)")
	end := testdb.Get[time.Time](t, w.DB, `SELECT closes_at FROM windows`)
	w.Command("portal", "period", "extend", "first", "--to", end.Format(time.RFC3339Nano))
	wantHeld(t, w, "no portal could record")

	w.Command("portal", "period", "extend", "first", "--to", rome.DateOf(end).Add(0, 1).String())
	w.Portal()
	late := madeup.WithCard(2, "120")
	w.Must(w.AddPeople(t.Context(), late))
	w.Decide(late, world.Oppose)
	w.Command("portal", "period", "end", "first")
	wantSealed(t, w)
	if w.Regions["120"].Count() != 1 {
		t.Error("the person who was shut out was not honoured")
	}
}

func TestShortOutagesAddUpAndAReleaseLetsTheSealGoAhead(t *testing.T) {
	w := lastEvening(t, [2]int{2000, 610}, [2]int{600, 110}, [2]int{100, 0})
	wantHeld(t, w, "for 19m58s")
	w.Command("portal", "period", "release", "first")
	wantSealed(t, w)
}

func TestOnePortalIsEnoughAndOnlyTheLastDayCounts(t *testing.T) {
	wantSealed(t, lastEvening(t, [2]int{1440, 500}, [2]int{700, 200}, [2]int{190, 0}))
}

func TestAnOutageBeforeThePeriodWasAddedDoesNotCount(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	w.Command("portal", "period", "add", "first", "--from", "2025-01-01", "--to", "2150-01-01")
	w.Must(w.ClosePeriod(t.Context(), "first"))
}

func TestAHoldByHandKeepsLaterWindowsWaitingToo(t *testing.T) {
	w := lastEvening(t, [2]int{2000, 0})
	w.Command("portal", "period", "hold", "first")
	testdb.Exec(t, w.DB, `INSERT INTO windows (kind, person_id, opens_at, closes_at) VALUES ('new_adult', $1, now() - interval '30 days', now())`,
		madeup.FiscalCode(1))
	wantHeld(t, w, "held by `portal period hold`")
	w.Command("portal", "period", "release", "first")
	wantSealed(t, w)
}

func TestAPortalLeavesAHeartbeatOnlyWhileItCouldRecordADecision(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	registry, err := ana.Start(w.Authority)
	w.Must(err)
	defer registry.Close()
	settings, err := registry.Settings(w.Dir)
	w.Must(err)
	w.Set(settings...)
	w.Command("portal", "period", "add", "first", "--from", "2025-01-01", "--to", time.Now().Add(time.Hour).Format(time.RFC3339), "--max-outage", "2s")
	portal := w.Portal()
	await := func(query string, args ...any) {
		world.Eventually(t, query, func() bool { return testdb.Get[bool](t, w.DB, query, args...) })
	}
	// beating waits for a new stretch, and then forgets any outage so far.
	beating := func() {
		await(`SELECT EXISTS (SELECT FROM heartbeats WHERE seen_at > started_at AND seen_at > $1)`, testdb.Get[time.Time](t, w.DB, `SELECT now()`))
		testdb.Exec(t, w.DB, `UPDATE windows SET watched_from = now()`)
	}
	heldFor := func(cause string) {
		world.Eventually(t, "the log says "+cause, func() bool { return regexp.MustCompile(cause).MatchString(portal.Output.String()) })
		await(`SELECT held FROM holds`)
	}

	beating()
	testdb.Exec(t, w.DB, `REVOKE EXECUTE ON FUNCTION record_decision FROM pregresso_portal`)
	// Only the first failure is logged, and the check of the account may notice it before the trial does.
	heldFor("cannot record decisions|permission denied for function record_decision")
	testdb.Exec(t, w.DB, `GRANT EXECUTE ON FUNCTION record_decision TO pregresso_portal`)
	beating()
	registry.Behave(ana.Down)
	heldFor("registry is unavailable")
	if decisions := testdb.Get[int](t, w.DB, `SELECT count(*) FROM decisions`); decisions > 0 {
		t.Errorf("the heartbeat recorded %d decisions", decisions)
	}
}
