//go:build full

package systemtest

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestFullDrillNoReceiptIsLostWhenThePortalAndTheDatabaseCrash(t *testing.T) {
	people, server := population(), testdb.Own(t)
	w := world.ForTestOn(t, server.URL("postgres")).Open(people...)
	_, err := w.Start("PREGRESSO_SCHEDULE=@every 1s", "worker", "run")
	w.Must(err)
	portal := w.Portal()
	crowd := startCrowd(t, people, 16, w.Site, pooled(t))
	crowd.advance()

	// Each is started again, as its service manager would, and given no other help.
	crowd.suffer(portal.Kill)
	_, err = w.ServePortal(strings.TrimPrefix(w.Site, "http://"))
	w.Must(err)
	crowd.advance()

	crowd.suffer(func() { w.Must(server.Crash()) })
	w.Must(server.Restart(t.Context()))
	if !strings.Contains(server.Logs(), "automatic recovery in progress") {
		t.Errorf("PostgreSQL had nothing to recover from:\n%s", server.Logs())
	}
	crowd.advance()

	db := testdb.Open(t, w.DatabaseURL)
	crowd.check(db, 0, http.StatusServiceUnavailable)
	w.Command("portal", "period", "end", world.Period)
	world.Eventually(t, "the worker that lived through it publishes", func() bool {
		return testdb.Get[bool](t, db, `SELECT EXISTS (SELECT FROM blocklist_versions)`)
	})
	crowd.checkHonoured(w)
}

func TestFullDrillNoReceiptIsLostInAFailoverToASynchronousStandby(t *testing.T) {
	people, primary := population(), testdb.Own(t)
	standby, err := primary.Standby(t.Context(), filepath.Join(t.TempDir(), "standby"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = standby.Close() })
	old, promoted := testdb.Open(t, primary.URL("postgres")), testdb.Open(t, standby.URL("postgres"))
	testdb.Exec(t, old, `ALTER SYSTEM SET synchronous_standby_names = '*'`)
	testdb.Exec(t, old, `SELECT pg_reload_conf()`)
	world.Eventually(t, "the standby is synchronous", func() bool {
		return testdb.Get[bool](t, old, `SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')`)
	})

	// The standby comes first, so the programs have to pass over it while it is one.
	both := strings.Replace(primary.URL("postgres"), "@", fmt.Sprintf("@127.0.0.1:%d,", standby.GetPort()), 1)
	w := world.ForTestOn(t, both).Open(people...)
	w.Portal()
	crowd := startCrowd(t, people, 16, w.Site, pooled(t))
	crowd.advance()

	crowd.suffer(func() { w.Must(primary.Crash()) })
	if !testdb.Get[bool](t, promoted, `SELECT pg_promote()`) {
		t.Fatal("the standby was not promoted")
	}
	crowd.advance()

	crowd.check(promoted, http.StatusServiceUnavailable)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	crowd.checkHonoured(w)
}
