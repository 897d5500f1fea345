//go:build full

package systemtest

import (
	"net/http"
	"path/filepath"
	"testing"

	"pregresso/shared/roles"
	"pregresso/shared/sandbox/tools/database"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func startStandby(t *testing.T, primary *database.Server) *database.Server {
	t.Helper()
	standby, err := primary.Standby(t.Context(), filepath.Join(t.TempDir(), "standby"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = standby.Close() })
	return standby
}

func TestFullProgramsOnAStandbyGiveErrorsUntilItIsPromoted(t *testing.T) {
	person, primary := madeup.WithCard(1, "030"), testdb.Own(t)
	w := world.ForTestOn(t, primary.URL("postgres")).Open(person)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	standby := startStandby(t, primary)
	behind := testdb.Open(t, standby.URL("postgres"))
	testdb.Exec(t, behind, `SELECT pg_wal_replay_pause()`)
	at := func(role string) string {
		return "PREGRESSO_DATABASE_URL=" + world.URLAs(standby.URL("postgres"), role)
	}
	w.Must(w.OpenPeriod(t.Context(), "second"))
	w.Portal()
	w.Decide(person, world.Oppose)

	region, _ := serveGate(w, at(roles.Gate))
	if verdict := gateSays(t, region, person); verdict != "error" {
		t.Errorf("a gate on the standby says %s", verdict)
	}
	w.Portal(at(roles.Portal))
	if page, err := w.Visitor().SignIn(t.Context(), person); err != nil || page.Code != http.StatusServiceUnavailable {
		t.Errorf("a portal on the standby gives %d, standing %q (%v)", page.Code, page.Standing(), err)
	}
	stopsWith(t, w, 1, "must lead to the primary", []string{at(roles.Worker)}, "worker once")
	stopsWith(t, w, 1, "This server is a standby", []string{at(roles.Admin)}, "portal doctor")
	w.Command(at(roles.Admin), "portal", "audit", "verify") // A copy can still be examined.

	world.Eventually(t, "the standby has received the opposition", func() bool {
		return testdb.Get[bool](t, behind, `SELECT pg_last_wal_receive_lsn() >= $1`, testdb.Get[string](t, w.DB, `SELECT pg_current_wal_flush_lsn()`))
	})
	testdb.Exec(t, behind, `SELECT pg_promote()`)
	if verdict := gateSays(t, region, person); verdict != "pending" {
		t.Errorf("after the promotion the gate says %s", verdict)
	}
}

func TestFullAGateGivesErrorsWhenItsPrimaryComesBackAsAStandby(t *testing.T) {
	person, server := madeup.WithCard(1, "030"), testdb.Own(t)
	w := world.ForTestOn(t, server.URL("postgres")).Open(person)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	region, _ := serveGate(w)
	before := gateSays(t, region, person)

	testdb.Exec(t, w.DB, `COPY (SELECT) TO '`+filepath.Join(server.Info().DataDir, "standby.signal")+`'`)
	w.Must(server.Close())
	w.Must(server.Restart(t.Context()))
	for range 3 { // The first may meet a connection that has died.
		if after := gateSays(t, region, person); before != "allowed" || after != "error" {
			t.Errorf("the gate said %s, and now says %s", before, after)
		}
	}
}
