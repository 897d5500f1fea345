//go:build full

package systemtest

import (
	"net/http"
	"sync"
	"testing"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/testidp"
	"pregresso/shared/sandbox/tools/world"
)

func awaitSynchronous(t *testing.T, db *postgres.DB) {
	t.Helper()
	testdb.Exec(t, db, `ALTER SYSTEM SET synchronous_standby_names = '*'`)
	testdb.Exec(t, db, `SELECT pg_reload_conf()`)
	world.Eventually(t, "the standby is synchronous", func() bool {
		return testdb.Get[bool](t, db, `SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')`)
	})
}

func TestFullWithTheSynchronousStandbyGoneNoReceiptIsShownAndNothingPilesUp(t *testing.T) {
	const pool, waiting = 3, `FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND usename = 'pregresso_portal'`
	ctx, primary := t.Context(), testdb.Own(t)
	var people []madeup.Person
	for i := range 1 + 3*pool {
		people = append(people, madeup.WithCard(i+1, "030"))
	}
	w := world.ForTestOn(t, primary.URL("postgres")).Open(people...)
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
	world.Eventually(t, "the opposition can be read", func() bool {
		testdb.Exec(t, w.DB, `SELECT pg_cancel_backend(pid) `+waiting+` AND query LIKE '%record_decision%'`)
		return testdb.Get[int](t, w.DB, `SELECT count(*) FROM decisions`) == 2
	})
	refused("a repeat", oppose(1))
	refused("another portal", func() (world.Page, error) { return world.NewVisitor(other, nil).SignIn(ctx, people[1]) })
	for _, path := range []string{"/it/receipt", "/it/receipt.pdf", "/it/decision", "/it/history", "/readyz"} {
		refused(path, func() (world.Page, error) { return visitors[1].Get(ctx, path) })
	}
	requests.Wait()

	requests.Go(func() { stopsWith(t, w, 1, "the synchronous standby has not confirmed", nil, "portal period list") })
	requests.Go(func() { stopsWith(t, w, 1, "No synchronous standby answers", nil, "portal doctor") })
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

func TestFullWithTheSynchronousStandbyGoneACounterShowsNoReceipt(t *testing.T) {
	person, primary := madeup.WithCard(1, "030"), testdb.Own(t)
	w := staffWorld{Test: world.ForTestOn(t, primary.URL("postgres")).Open(person, aslOperator), t: t}
	w.load("offices", "code,name,region\n030901,ASL di prova,030\n")
	w.load("operators", "fiscal_code,office\n"+string(aslOperator.ID)+",030901\n")
	standby := startStandby(t, primary)
	awaitSynchronous(t, w.DB)
	w.providers = testidp.Portal(t, w.Test)
	operator := w.enter(aslOperator.ID)
	form := operator.lookUp(person.ID)
	w.wantPage(operator.record(form, ""), http.StatusOK, "opposed")

	// Every wait is cancelled at once, so each commit succeeds with no more than a warning.
	w.Must(standby.Close())
	var cancelling sync.WaitGroup
	t.Cleanup(cancelling.Wait)
	cancelling.Go(func() {
		for ctx := t.Context(); ctx.Err() == nil; {
			_, _ = w.DB.ExecContext(ctx, `SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'; SELECT pg_sleep(0.05)`)
		}
	})
	w.wantPage(operator.record(form, ""), http.StatusServiceUnavailable, "")
	w.wantPage(operator.get("/it/counter/day"), http.StatusServiceUnavailable, "")
}
