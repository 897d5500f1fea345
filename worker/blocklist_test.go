package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestAnAdministratorCanPublishWithoutARegionOnTheRecord(t *testing.T) {
	s := newSite(t)
	want := s.crowd(22)
	s.endPeriod()
	s.Regions["120"].Misbehave(regions.Down)
	s.worker(1, "once")
	s.worker(1, "blocklist publish", "add --force")
	s.worker(0, "blocklist publish --force", "version 1", "without waiting for 120 Lazio")
	s.worker(0, "blocklist publish --force", "nothing new")
	if _, got := s.listed(); !maps.Equal(got, want) {
		t.Errorf("%d are listed, want %d", len(got), len(want))
	}
	if testdb.Get[int](t, s.DB, `SELECT count(*) FROM audit_log WHERE detail LIKE '%--force: version 1 without 120'`) != 1 {
		t.Error("the access log does not record it once")
	}
	s.Command("portal", "audit", "verify")

	s.Regions["120"].Misbehave(regions.None)
	s.worker(1, "reconcile", "messages not acknowledged: 1")
	s.worker(0, "retry")
	s.worker(0, "once")
	s.worker(0, "reconcile")
	if version, _ := s.listed(); version != 1 || s.Regions["120"].Count() != 1 {
		t.Errorf("version %d, and %d messages at the region that came back", version, s.Regions["120"].Count())
	}
}

// The commands are taken from the manual, so that they stay true.
func TestARegionVerifiesWithThePublicKeyAloneByOurCommandOrByOpenSSL(t *testing.T) {
	s := newSite(t)
	if _, err := exec.LookPath("openssl"); err != nil && os.Getenv("CI") == "" {
		t.Skip("OpenSSL 3 is not installed")
	}
	manual, err := os.ReadFile("../docs/delivery.md")
	s.Must(err)
	script := regexp.MustCompile("(?s)```sh\n(openssl pkeyutl.*?)```").FindSubmatch(manual)[1]
	dir := t.TempDir()
	shell := func(script string) error {
		command := exec.Command("sh", "-ec", script)
		command.Dir = dir
		return command.Run()
	}
	write := func(name, text string) { s.Must(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }

	derived := s.worker(0, "blocklist public-key")
	s.Must(shell("openssl genpkey -algorithm ed25519 -out signing.pem"))
	s.Set("PREGRESSO_SIGNING_KEY_FILE=" + filepath.Join(dir, "signing.pem"))
	s.crowd(22)
	s.endPeriod()
	s.worker(0, "once")
	s.worker(0, "blocklist export "+dir)
	public := s.worker(0, "blocklist public-key")
	s.worker(0, "blocklist public-key --number 1", public)

	verify := func(code int, text string) {
		t.Helper()
		s.worker(code, "PREGRESSO_DATABASE_URL= PREGRESSO_SECRET= blocklist verify "+dir+" --public-key "+filepath.Join(dir, "public.pem"), text)
		if err := shell(string(script)); (err == nil) != (code == 0) {
			t.Errorf("OpenSSL gives %v where we say %q", err, text)
		}
	}
	write("public.pem", derived)
	verify(1, "signature does not match")
	write("public.pem", public)
	verify(0, "Verified version 1")
	write("regions/030/blocklist.csv", strings.Repeat("id,region,opposed_at\n", 2))
	verify(1, "regions/030/blocklist.csv is not the file that was signed")
	s.Must(os.RemoveAll(filepath.Join(dir, "regions/120")))
	verify(1, "add --region")
}
