package world

import (
	"context"
	"fmt"
	"net/url"
	"strings"
	"sync"

	"github.com/lib/pq"

	"pregresso/shared/postgres"
	"pregresso/shared/roles"
)

// A world runs under the least-privilege roles, set up as docs/database.md tells a deployer to.

// logins stands in for the accounts that a deployer makes. The format's argument is the password.
const logins = `
	DO $$ BEGIN
		IF to_regrole('made_up_owner') IS NULL THEN
			CREATE ROLE made_up_owner LOGIN IN ROLE pregresso_owner;
			ALTER ROLE made_up_owner SET role = pregresso_owner;
			CREATE ROLE made_up_admin LOGIN IN ROLE pregresso_admin;
		END IF;
	END $$;
	ALTER ROLE made_up_owner PASSWORD %[1]s;
	ALTER ROLE made_up_admin PASSWORD %[1]s;
	ALTER ROLE pregresso_portal PASSWORD %[1]s;
	ALTER ROLE pregresso_worker PASSWORD %[1]s;
	ALTER ROLE pregresso_gate PASSWORD %[1]s;`

// creating serialises changes to roles, which all the databases of a server share.
var creating sync.Mutex

// CreateAccounts makes the roles and hands them the database, which `portal migrate` must then prepare.
// Every login gets the superuser's password. It can be repeated.
func CreateAccounts(ctx context.Context, superuserURL string) error {
	db, err := postgres.Open(superuserURL, postgres.Options{})
	if err != nil {
		return err
	}
	defer db.Close()
	creating.Lock()
	defer creating.Unlock()
	_, password := parse(superuserURL)
	if _, err := db.ExecContext(ctx, roles.Script+fmt.Sprintf(logins, pq.QuoteLiteral(password))); err != nil {
		return fmt.Errorf("create the database roles: %w", err)
	}
	return nil
}

// AccountURL is the database's address for a command line such as "worker", "once".
func AccountURL(superuserURL string, line ...string) string {
	switch strings.Join(line[:min(2, len(line))], " ") {
	case "portal migrate":
		return URLAs(superuserURL, roles.Owner)
	case "portal serve":
		return URLAs(superuserURL, roles.Portal)
	case "worker run", "worker once", "worker retention":
		return URLAs(superuserURL, roles.Worker)
	case "worker gate":
		return URLAs(superuserURL, roles.Gate)
	}
	return URLAs(superuserURL, roles.Admin)
}

// URLAs is the database's address for a login with the privileges of role.
func URLAs(superuserURL, role string) string {
	login := role
	if role == roles.Owner || role == roles.Admin {
		login = strings.Replace(role, "pregresso", "made_up", 1)
	}
	address, password := parse(superuserURL)
	address.User = url.UserPassword(login, password)
	return address.String()
}

func parse(superuserURL string) (address *url.URL, password string) {
	address, err := url.Parse(superuserURL)
	if err != nil {
		panic("the sandbox made a database URL that does not parse")
	}
	password, _ = address.User.Password()
	return address, password
}
