package systemtest

import (
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// behindPgBouncer starts the real pooler with its defaults and the given lines, and returns the setting that leads to it.
func behindPgBouncer(t *testing.T, w *world.Test, lines string) string {
	t.Helper()
	path, err := exec.LookPath("pgbouncer")
	if err != nil {
		path, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("pgbouncer is not installed")
	}
	w.Must(err)
	address, err := url.Parse(w.DatabaseURL)
	w.Must(err)
	password, _ := address.User.Password()
	listen := program.FreeAddress()
	_, port, _ := net.SplitHostPort(listen)
	dir, err := os.MkdirTemp("", "pgbouncer") // Its own account must reach the files.
	w.Must(err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	users, config := filepath.Join(dir, "users"), filepath.Join(dir, "pgbouncer.ini")
	w.Must(os.Chmod(dir, 0o711))
	w.Must(os.WriteFile(users, fmt.Appendf(nil, "%q %q\n", address.User.Username(), password), 0o644))
	w.Must(os.WriteFile(config, fmt.Appendf(nil, "[databases]\n* = host=127.0.0.1 port=%s\n[pgbouncer]\nlisten_addr = 127.0.0.1\n"+
		"listen_port = %s\nunix_socket_dir =\nauth_type = md5\nauth_file = %s\n%s\n", address.Port(), port, users, lines), 0o644))
	args := []string{config}
	if os.Geteuid() == 0 {
		args = append(args, "--user", "nobody")
	}
	pooler, err := program.Program{Path: path, Log: w.Logs}.Serve(listen, args...)
	w.Must(err)
	t.Cleanup(func() { w.StopPrograms(); pooler.Kill() })
	address.Host = listen
	return "PREGRESSO_DATABASE_URL=" + address.String()
}

func TestBehindPgBouncerInSessionModeEverythingWorksUnconfigured(t *testing.T) {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t)
	name := testdb.Get[string](t, w.DB, `SELECT current_database()`)
	testdb.Exec(t, w.DB, `ALTER DATABASE `+name+` SET default_transaction_isolation = 'repeatable read';
		CREATE FUNCTION check_session() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
			ASSERT current_setting('transaction_isolation') = 'read committed' AND current_setting('application_name') = 'pregresso'
				AND current_setting('idle_in_transaction_session_timeout') = '1min';
			RETURN NEW;
		END $$;
		CREATE TRIGGER checked BEFORE INSERT ON decisions FOR EACH ROW EXECUTE FUNCTION check_session();
		CREATE TRIGGER checked BEFORE INSERT ON seals FOR EACH ROW EXECUTE FUNCTION check_session()`)
	w.Set(behindPgBouncer(t, w, ""))
	w.Command("portal", "migrate")
	w.Open(person).Portal()
	w.Decide(person, world.Oppose)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	if region, _ := serveGate(w); gateSays(t, region, person) != "blocked" {
		t.Error("the opposer is not blocked")
	}
}

func TestAPoolerThatSharesSessionsIsRefusedAtStartUp(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	for _, mode := range []string{"transaction", "statement", "transaction\nserver_round_robin = 1\nmin_pool_size = 3"} {
		stopsWith(t, w, 2, "PREGRESSO_DATABASE_URL: it leads to a connection pooler in transaction or statement mode",
			[]string{behindPgBouncer(t, w, "pool_mode = "+mode)}, append(everyService, "portal migrate")...)
	}
}
