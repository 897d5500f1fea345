package roles_test

import (
	"errors"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lib/pq"

	"pregresso/shared/postgres"
	"pregresso/shared/roles"
	"pregresso/shared/sandbox/tools/database"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var applications = []string{roles.Portal, roles.Worker, roles.Gate, roles.Admin}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// migrate does what `portal migrate` does.
func migrate(t *testing.T, address string) (granted bool) {
	t.Helper()
	db := testdb.Open(t, address)
	_, err := db.Migrate(t.Context())
	must(t, err)
	granted, err = roles.Grant(t.Context(), db)
	must(t, err)
	return granted
}

// install puts a database under the roles, and returns the superuser's pool.
func install(t *testing.T, superuser string) *postgres.DB {
	t.Helper()
	must(t, world.CreateAccounts(t.Context(), superuser))
	if !migrate(t, world.URLAs(superuser, roles.Owner)) {
		t.Fatal("nothing was granted")
	}
	return testdb.Open(t, superuser)
}

func list(t *testing.T, db *postgres.DB, query string, args ...any) []string {
	t.Helper()
	var all []string
	must(t, db.SelectContext(t.Context(), &all, query, args...))
	return all
}

func TestEveryTableAndPrivilegedFunctionIsInTheGrants(t *testing.T) {
	script, err := os.ReadFile("grants.sql")
	must(t, err)
	_, ungranted, _ := strings.Cut(string(script), "Only functions touch these:")
	ungranted, _, _ = strings.Cut(ungranted, "\n")

	db := install(t, testdb.EmptyURL(t))
	for _, name := range list(t, db, `
		SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v', 'm', 'p')
			AND NOT EXISTS (SELECT FROM unnest($1::text[]) role WHERE has_any_column_privilege(role, oid, 'SELECT, INSERT, UPDATE'))
		UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND prosecdef
			AND NOT EXISTS (SELECT FROM unnest($1::text[]) role WHERE has_function_privilege(role, oid, 'EXECUTE'))`,
		postgres.Texts(applications)) {
		if !slices.Contains(regexp.MustCompile(`\w+`).FindAllString(ungranted, -1), name) {
			t.Errorf("grants.sql does not say who may use %s", name)
		}
	}
}

func TestPrivilegedFunctionsAreClosedToThePublicAndFixTheirSearchPath(t *testing.T) {
	if open := list(t, testdb.New(t), `SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND prosecdef
		AND (has_function_privilege('public', oid, 'EXECUTE') OR coalesce(proconfig::text, '') NOT LIKE '%search_path=%pg_temp%')`); len(open) > 0 {
		t.Errorf("unguarded: %v", open)
	}
}

func TestEachRoleIsRefusedWhatIsNotItsJob(t *testing.T) {
	superuser := testdb.URL(t) // Already migrated by another account, so the script must take it over.
	install(t, superuser)
	everyone := []string{
		`INSERT INTO decisions DEFAULT VALUES`, `UPDATE decisions SET value = 'revoked'`, `DELETE FROM decisions`, `TRUNCATE decisions`,
		`UPDATE audit_log SET actor = ''`, `DELETE FROM audit_log`, `TRUNCATE audit_log`, `DELETE FROM audit_head`,
		`DELETE FROM people`, `DELETE FROM outbox`, `DELETE FROM blocklist_entries`, `UPDATE notices SET body = ''`,
		`DROP TABLE decisions`, `CREATE TABLE mine ()`, `SELECT count_decisions('{}', 1)`,
	}
	const record = `SELECT record_decision('{}', '', '', '', '', '', '', '', '', false, '', '', 1, '', now(), now())`
	for role, statements := range map[string][]string{
		roles.Portal: {`UPDATE windows SET closes_at = now()`, `UPDATE operators SET disabled = false`, `UPDATE people SET assisted = true`,
			`DELETE FROM outcomes`, `UPDATE outbox SET acknowledged_at = now()`, `SELECT FROM signin_records`, `SELECT forget_person('{}', NULL)`},
		roles.Worker: {record, `UPDATE windows SET closes_at = now()`, `UPDATE regions SET url = ''`, `SELECT card_hash FROM people`,
			`UPDATE people SET died_on = '1900-01-01'`},
		roles.Gate:  {record, `SELECT card_hash FROM people`, `SELECT FROM audit_log`, `DELETE FROM outcomes`, `CREATE TEMP TABLE mine ()`},
		roles.Admin: {record, `DELETE FROM outcomes`, `UPDATE outbox SET acknowledged_at = now()`, `SELECT purge_audit_log(1)`},
	} {
		db := testdb.Open(t, world.URLAs(superuser, role))
		must(t, db.CheckSchema(t.Context()))
		for _, statement := range slices.Concat(everyone, statements) {
			_, err := db.ExecContext(t.Context(), statement)
			if server, ok := errors.AsType[*pq.Error](err); !ok || server.Code.Name() != "insufficient_privilege" {
				t.Errorf("%s: %s: got %v", role, statement, err)
			}
		}
	}
}

func TestMigratingTakesBackAPrivilegeGivenByHand(t *testing.T) {
	superuser := testdb.URL(t)
	db := install(t, superuser)
	testdb.Exec(t, db, `GRANT DELETE, UPDATE (value) ON decisions TO pregresso_portal`)
	migrate(t, world.URLAs(superuser, roles.Owner))
	if testdb.Get[bool](t, db, `SELECT has_table_privilege($1, 'decisions', 'DELETE') OR has_any_column_privilege($1, 'decisions', 'UPDATE')`, roles.Portal) {
		t.Error("the portal kept it")
	}
}

func TestAPlainOwnerNeedsNoRolesButIsToldOfHalfASet(t *testing.T) {
	server, err := database.Start(t.Context(), database.Options{}) // Roles belong to a whole server.
	must(t, err)
	defer server.Close()
	superuser := testdb.Open(t, server.URL("postgres"))
	testdb.Exec(t, superuser, `CREATE ROLE plain LOGIN PASSWORD 'made up'`)
	testdb.Exec(t, superuser, `CREATE DATABASE plain OWNER plain`)
	address, err := url.Parse(server.URL("plain"))
	must(t, err)
	address.User = url.UserPassword("plain", "made up")
	if migrate(t, address.String()) {
		t.Error("privileges were granted to nobody")
	}

	testdb.Exec(t, superuser, `CREATE ROLE pregresso_portal`)
	_, err = roles.Grant(t.Context(), testdb.Open(t, address.String()))
	if err == nil || !strings.Contains(err.Error(), roles.Worker) {
		t.Errorf("got %v", err)
	}
}
