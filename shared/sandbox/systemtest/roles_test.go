package systemtest

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/roles"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestEveryDayToDayCommandWorksUnderItsOwnRole(t *testing.T) {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	w.Portal()
	w.Decide(person, world.Oppose)
	for _, line := range []string{
		"portal migrate", "portal period extend first --to 2099-01-01", "portal period list", "portal period end first",
		"worker once", "worker status", "worker retry", "worker check", "worker reconcile", "worker retention",
		"worker blocklist export " + t.TempDir(), "portal offices list", "portal operators list", "portal audit export", "portal audit verify",
	} {
		w.Command(strings.Fields(line)...)
	}

	accounts := testdb.Get[string](t, w.DB, `SELECT string_agg(DISTINCT split_part(actor, ' ', 1), ' ') FROM audit_log WHERE action = 'command'`)
	if accounts != "made_up_admin made_up_owner pregresso_worker" {
		t.Errorf("the commands were given by %s", accounts)
	}
	if serving := testdb.Get[bool](t, w.DB, `SELECT 'pregresso_portal' IN (SELECT usename FROM pg_stat_activity WHERE datname = current_database())`); !serving {
		t.Error("the portal does not use its role")
	}
	if !strings.Contains(w.Command("portal", "roles"), "CREATE ROLE") {
		t.Error("portal roles prints no script")
	}
}

func TestMigratingANewerSchemaLeavesItsPrivilegesAlone(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	testdb.Exec(t, w.DB, `INSERT INTO goose_db_version (version_id, is_applied) VALUES (99999, true);
		CREATE TABLE later (); ALTER TABLE later OWNER TO pregresso_owner; GRANT SELECT ON later TO pregresso_portal`)
	stopsWith(t, w, 0, "newer than this program", nil, "portal migrate")
	if !testdb.Get[bool](t, w.DB, `SELECT has_table_privilege('pregresso_portal', 'later', 'SELECT')`) {
		t.Error("the newer release's portal lost a privilege")
	}
}

func TestPrivilegesThatAnOldReleaseTookAreNamedAndGivenBack(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	// Release 31afd44 takes away whatever it does not know.
	testdb.Exec(t, w.DB, `REVOKE ALL ON installation, registry_in_use, secrets FROM pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin;
		REVOKE ALL ON FUNCTION offer_secrets FROM pregresso_portal, pregresso_worker, pregresso_admin`)
	stopsWith(t, w, 1, "run this release's `portal migrate`", nil, "worker once", "portal period list")
	report := w.Run(t.Context(), "portal", "doctor").Output
	if !strings.Contains(report, "lacks the privileges for its job") || strings.Contains(report, "the same secrets") {
		t.Errorf("the doctor says: %s", report)
	}
	w.Command("portal", "migrate")
	w.Command("worker", "once")
}

func TestACommandUnderAnotherJobsAccountStopsAndNamesTheRightOne(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	as := func(role string) []string {
		return []string{"PREGRESSO_DATABASE_URL=" + world.URLAs(w.DatabaseURL, role)}
	}
	stopsWith(t, w, 2, "Use pregresso_portal", as(roles.Admin), everyService[0])
	stopsWith(t, w, 2, "Use pregresso_worker", as(roles.Admin), "worker once", "worker run")
	stopsWith(t, w, 1, "the owner's database account", as(roles.Admin), "portal migrate")
	stopsWith(t, w, 1, "names the right account", as(roles.Worker), "portal period add old --from 2025-01-01 --to 2025-02-01 --allow-past")
}

func TestAPortalThatMayNoLongerRecordIsNotReadyUntilItMayAgain(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	w.Portal()
	ready := func(code int) func() bool {
		return func() bool {
			page, err := w.Visitor().Get(t.Context(), "/readyz")
			return err == nil && page.Code == code
		}
	}
	testdb.Exec(t, w.DB, `REVOKE ALL ON FUNCTION record_decision FROM pregresso_portal`)
	world.Eventually(t, "/readyz fails", ready(http.StatusServiceUnavailable))
	w.Command("portal", "migrate")
	world.Eventually(t, "/readyz passes", ready(http.StatusOK))
}
