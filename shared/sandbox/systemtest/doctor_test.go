package systemtest

import (
	"crypto/x509"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// examine runs the doctor, and gives each check's level and text.
func examine(t *testing.T, w *world.Test, settings ...string) map[string]string {
	t.Helper()
	result := w.Run(t.Context(), append(settings, "portal", "doctor", "--json")...)
	var report struct {
		Healthy  bool
		Findings []struct{ Check, Level, Found, Remedy string }
	}
	if err := json.Unmarshal([]byte(result.Output), &report); err != nil {
		t.Fatalf("%v: %s", err, result.Output)
	}
	findings, code := map[string]string{}, 0
	for _, f := range report.Findings {
		findings[f.Check] = f.Level + " " + f.Found
		if (f.Level == "ok") != (f.Remedy == "") || strings.HasPrefix(f.Found, "Not checked") {
			t.Errorf("%+v", f)
		}
		if f.Level == "danger" {
			code = 1
		}
	}
	if result.Code != code || report.Healthy != (code == 0) {
		t.Errorf("exit code %d for %s", result.Code, result.Output)
	}
	return findings
}

func TestTheDoctorPassesASoundInstallationAndNamesEachSlip(t *testing.T) {
	t.Parallel()
	w := world.ForTestOn(t, testdb.Own(t).URL("postgres")).Open(madeup.WithCard(1, "030"))
	w.DB.SetMaxIdleConns(0) // It would pass for a program that runs as the superuser.
	want := func(check, start string, settings ...string) {
		t.Helper()
		if got := examine(t, w, settings...)[check]; !strings.HasPrefix(got, start) {
			t.Errorf("%s: got %q, want %q", check, got, start)
		}
	}
	want("portal", "danger No portal")
	want("worker", "danger No worker")
	want("notice", "warning")

	notices := t.TempDir()
	w.Must(os.WriteFile(filepath.Join(notices, "it.txt"), []byte("Informativa di prova."), 0o600))
	w.Set("PREGRESSO_NOTICE_DIR=" + notices)
	w.Portal()
	w.Command("worker", "once")
	world.Eventually(t, "the portal is seen", func() bool { return strings.HasPrefix(examine(t, w)["portal"], "ok") })
	for check, found := range examine(t, w) {
		if !strings.HasPrefix(found, "ok") && check != "standbys" {
			t.Errorf("in a sound installation, %s: %s", check, found)
		}
	}
	stopsWith(t, w, 0, "To do: Run two standbys", nil, "portal doctor")

	testdb.Exec(t, testdb.Open(t, w.DatabaseURL), `SELECT`)
	want("roles", "warning A program is connected as postgres")
	want("standbys", "warning No standby")
	want("secret", "danger PREGRESSO_SECRET", secrets(wrongSecret)...)
	want("secret", "ok", secrets(secondSecret, w.Secret)...)
	want("secret", "ok") // Trying a rotation did not begin it.
	want("notice", "danger", "PREGRESSO_NOTICE_DIR="+t.TempDir())
	want("registry", "danger", "PREGRESSO_REGISTRY_URL=https://127.0.0.1")
	want("schema", "danger", "PREGRESSO_DATABASE_URL="+testdb.EmptyURL(t))
	want("fsync", "danger", "PREGRESSO_DATABASE_URL="+testdb.URL(t))
	for left, start := range map[time.Duration]string{-time.Minute: "danger PREGRESSO_CLIENT_CERT expired", time.Hour: "warning PREGRESSO_CLIENT_CERT expires"} {
		cert, _, err := w.Authority.Issue(&x509.Certificate{NotAfter: time.Now().Add(left)}, pki.NewKey()).Write(t.TempDir(), "ending")
		w.Must(err)
		want("certificates", start, "PREGRESSO_CLIENT_CERT="+cert)
	}

	w.Command("portal", "period", "hold", world.Period)
	w.Command(append(secrets(secondSecret, w.Secret), "portal", "period", "list")...)
	testdb.Exec(t, w.DB, `ALTER ROLE pregresso_portal SET synchronous_commit = off;
		GRANT DELETE ON decisions TO pregresso_worker;
		UPDATE imports SET finished_at = now() - interval '40 days';
		UPDATE regions SET url = '' WHERE code = '120';
		INSERT INTO outbox (seal_id, person_id, patient_id, region, opposed_at, due_at) VALUES (1, '', '', '030', now(), NULL);
		INSERT INTO unreadable_records (person_id, problem) VALUES ('A', 'made up');
		INSERT INTO previous_ids (old_id, person_id) VALUES ('A', 'B');
		INSERT INTO decisions (person_id, value, decided_at, actor_id, actor_role, via, delegated, region, window_id, notice_version, receipt)
		SELECT code, value, now(), code, 'ASS', 'spid', false, '030', 1, '', code FROM (VALUES ('A', 'opposed'), ('B', 'revoked')) made_up (code, value);
		CREATE FUNCTION public.clock_timestamp() RETURNS timestamptz RETURN now() + interval '1 hour';
		ALTER ROLE made_up_admin SET search_path = public, pg_catalog`)
	findings := examine(t, w, secrets(secondSecret)...)
	for check, start := range map[string]string{
		"synchronous_commit": "danger", "roles": "danger", "import": "warning People were last imported 40 days", "clock": "danger",
		"regions": "danger Regions with no URL: 120.", "hold": "danger", "messages": "danger", "secret": "danger Some cards",
		"records": "danger", "joins": "warning",
	} {
		if !strings.HasPrefix(findings[check], start) {
			t.Errorf("%s: got %q, want %q", check, findings[check], start)
		}
	}
}

func TestThePortalWarnsOfSettingsThatLookLikeSlips(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	if output := w.Portal().Stop().Output; strings.Contains(output, "looks wrong") {
		t.Errorf("with the defaults: %s", output)
	}
	slips := []string{"PREGRESSO_ATTEMPT_WINDOW=10h", "PREGRESSO_SESSION_IDLE=15h", "PREGRESSO_TRUSTED_PROXIES=0.0.0.0/0", "PREGRESSO_TRANSLATING=true"}
	output := w.Portal(slips...).Stop().Output
	for _, slip := range slips {
		if name, _, _ := strings.Cut(slip, "="); !strings.Contains(output, `"setting":"`+name) {
			t.Errorf("no warning of %s in: %s", slip, output)
		}
	}
}
