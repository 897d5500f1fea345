package systemtest

import (
	"net/url"
	"strings"
	"testing"

	"pregresso/shared/roles"
	"pregresso/shared/sandbox/tools/database"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestAnOwnerWithCreateRoleWhoIsNoSuperuserCanSetUpTheRoles(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	server, err := database.Start(t.Context(), database.Options{Parameters: map[string]string{"fsync": "off"}}) // Roles belong to a whole server.
	w.Must(err)
	defer server.Close()
	superuser := testdb.Open(t, server.URL("postgres"))
	as := func(account, name string) string {
		address, err := url.Parse(server.URL(name))
		w.Must(err)
		address.User = url.UserPassword(account, "made-up")
		return address.String()
	}

	for _, c := range []struct {
		owner, rights string
		inUse         bool
	}{{"without_createdb", "CREATEROLE", true}, {"with_createdb", "CREATEROLE CREATEDB", false}} {
		testdb.Exec(t, superuser, `CREATE ROLE `+c.owner+` LOGIN PASSWORD 'made-up' `+c.rights)
		testdb.Exec(t, superuser, `CREATE DATABASE `+c.owner+` OWNER `+c.owner)
		address := as(c.owner, c.owner)
		owner := testdb.Open(t, address)
		if c.inUse {
			w.Command("PREGRESSO_DATABASE_URL="+address, "portal", "migrate")
		}
		for range 2 {
			testdb.Exec(t, owner, w.Command("portal", "roles"))
			w.Command("PREGRESSO_DATABASE_URL="+address, "portal", "migrate")
			if strays := testdb.Get[int](t, owner, `SELECT count(*) FROM pg_tables WHERE schemaname = 'public' AND tableowner <> 'pregresso_owner'`); strays > 0 {
				t.Errorf("%s kept %d tables", c.owner, strays)
			}
		}
		testdb.Exec(t, owner, `ALTER ROLE pregresso_worker PASSWORD 'made-up'`)
		w.Command("PREGRESSO_DATABASE_URL="+as("pregresso_worker", c.owner), "worker", "once")
		// From version 16, only its maker can hand out a role.
		testdb.Exec(t, superuser, `DROP DATABASE `+c.owner+` WITH (FORCE)`)
		testdb.Exec(t, superuser, `DROP ROLE pregresso_owner, pregresso_admin, pregresso_portal, pregresso_worker, pregresso_gate, pregresso_people`)
	}
}

func TestMigratingAsAnAdministratorAsksForTheOwner(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	testdb.Exec(t, w.DB, `DROP TABLE goose_db_version`)
	result := w.Run(t.Context(), "PREGRESSO_DATABASE_URL="+world.URLAs(w.DatabaseURL, roles.Admin), "portal", "migrate")
	if result.Code != 1 || !strings.Contains(result.Output, "the owner's database account") {
		t.Errorf("exit code %d: %s", result.Code, result.Output)
	}
}
