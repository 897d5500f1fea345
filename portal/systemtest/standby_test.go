//go:build full

package systemtest

import (
	"net/http"
	"path/filepath"
	"sync"
	"testing"

	"pregresso/shared/postgres"
	"pregresso/shared/roles"
	"pregresso/shared/sandbox/accounts"
	"pregresso/shared/sandbox/database"
	"pregresso/shared/sandbox/madeup"
	"pregresso/shared/sandbox/testdb"
	"pregresso/shared/sandbox/testworld"
	"pregresso/shared/sandbox/world"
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

func awaitSynchronous(t *testing.T, db *postgres.DB) {
	t.Helper()
	testdb.Exec(t, db, `ALTER SYSTEM SET synchronous_standby_names = '*'`)
	testdb.Exec(t, db, `SELECT pg_reload_conf()`)
	testworld.Eventually(t, "the standby is synchronous", func() bool {
		return testdb.Get[bool](t, db, `SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')`)
	})
}

func TestFullProgramsOnAStandbyGiveErrorsUntilItIsPromoted(t *testing.T) {
	person, primary := madeup.WithCard(1, "030"), testdb.Own(t)
	w := testworld.On(t, primary.URL("postgres")).Open(person)
	w.Must(w.ClosePeriod(t.Context(), testworld.Period))
	standby := startStandby(t, primary)
	behind := testdb.Open(t, standby.URL("postgres"))
	testdb.Exec(t, behind, `SELECT pg_wal_replay_pause()`)
	at := func(role string) string {
		return "PREGRESSO_DATABASE_URL=" + accounts.As(standby.URL("postgres"), role)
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
	w.Command(at(roles.Admin), "portal", "audit", "verify") // A copy can still be examined.

	testworld.Eventually(t, "the standby has received the opposition", func() bool {
		return testdb.Get[bool](t, behind, `SELECT pg_last_wal_receive_lsn() >= $1`, testdb.Get[string](t, w.DB, `SELECT pg_current_wal_flush_lsn()`))
	})
	testdb.Exec(t, behind, `SELECT pg_promote()`)
	if verdict := gateSays(t, region, person); verdict != "pending" {
		t.Errorf("after the promotion the gate says %s", verdict)
	}
}

func TestFullAGateGivesErrorsWhenItsPrimaryComesBackAsAStandby(t *testing.T) {
	person, server := madeup.WithCard(1, "030"), testdb.Own(t)
	w := testworld.On(t, server.URL("postgres")).Open(person)
	w.Must(w.ClosePeriod(t.Context(), testworld.Period))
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

func TestFullWithTheSynchronousStandbyGoneNoReceiptIsShownAndNothingPilesUp(t *testing.T) {
	const pool, waiting = 3, `FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND usename = 'pregresso_portal'`
	ctx, primary := t.Context(), testdb.Own(t)
	var people []madeup.Person
	for i := range 1 + 3*pool {
		people = append(people, madeup.WithCard(i+1, "030"))
	}
	w := testworld.On(t, primary.URL("postgres")).Open(people...)
	standby := startStandby(t, primary)
	awaitSynchronous(t, w.DB)
	w.Portal()
	other := w.Site
	w.Portal("PREGRESSO_DATABASE_CONNECTIONS=3")
	w.Decide(people[0], world.Oppose)
	visitors, forms := make([]*world.Visitor, len(people)), make([]world.Page, len(people))
	for i, person := range people {
		var err error
		visitors[i] = w.Visitor()
		forms[i], err = visitors[i].SignIn(ctx, person)
		w.Must(err)
	}
	var requests sync.WaitGroup
	refused := func(step string, take func() (world.Page, error)) {
		requests.Go(func() {
			if page, err := take(); err != nil || page.Code != http.StatusServiceUnavailable || page.Standing() != "" {
				t.Errorf("%s: status %d, standing %q, error %v", step, page.Code, page.Standing(), err)
			}
		})
	}
	oppose := func(i int) func() (world.Page, error) {
		return func() (world.Page, error) { return visitors[i].Choose(ctx, forms[i], world.Oppose) }
	}

	w.Must(standby.Close())
	refused("a commit whose wait is cancelled", oppose(1))
	testworld.Eventually(t, "the opposition can be read", func() bool {
		testdb.Exec(t, w.DB, `SELECT pg_cancel_backend(pid) `+waiting+` AND query LIKE '%record_decision%'`)
		return testdb.Get[int](t, w.DB, `SELECT count(*) FROM decisions`) == 2
	})
	refused("a repeat", oppose(1))
	refused("another portal", func() (world.Page, error) { return world.NewVisitor(other, nil).SignIn(ctx, people[1]) })
	for _, path := range []string{"/it/receipt", "/it/receipt.pdf", "/it/decision", "/it/history", "/readyz"} {
		refused(path, func() (world.Page, error) { return visitors[1].Get(ctx, path) })
	}
	requests.Wait()

	for i := 2; i < len(people); i++ {
		refused("a commit that is left waiting", oppose(i))
	}
	requests.Wait()
	if left := testdb.Get[int](t, w.DB, `SELECT count(*) `+waiting+` AND query LIKE '%record_decision%'`); left > pool {
		t.Errorf("%d commits wait, from a pool of %d", left, pool)
	}

	w.Must(standby.Restart(ctx))
	awaitSynchronous(t, w.DB)
	for i := range people[1:] {
		if page, err := oppose(i + 1)(); err != nil || !page.IsReceipt() {
			t.Errorf("with the standby back: status %d, error %v", page.Code, err)
		}
	}
	if page, err := visitors[0].Get(ctx, "/readyz"); err != nil || page.Code != http.StatusOK {
		t.Errorf("with the standby back /readyz gives %d (%v)", page.Code, err)
	}
}
