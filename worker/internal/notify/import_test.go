package notify

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/imports"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/world"
)

func (s *scene) load(flags imports.Flags, text string) error {
	dir := s.TempDir()
	flags.File = filepath.Join(dir, "regions.csv")
	s.must(os.WriteFile(flags.File, []byte(text), 0o600))
	s.must(os.WriteFile(filepath.Join(dir, "own.pem"), append(authority.KeyPEM(), authority.CertPEM()...), 0o600))
	_, err := flags.Load(s.Context(), s.db, Import(dir))
	return err
}

func (s *scene) wantEndpoint(want Endpoint) {
	s.Helper()
	all, err := Endpoints(s.Context(), s.db)
	s.must(err)
	for _, got := range all {
		if got.Region == want.Region && got != want {
			s.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestAnImportSetsEachRegionsLimitsAndKeepsThoseItDoesNotName(t *testing.T) {
	s := newScene(t)
	s.must(s.load(imports.Flags{}, "URL;Regione;Concorrenza;rate;timeout;authority\r\nhttps://a.example;Lombardia;2;50;2,5;own.pem\r\nhttps://b.example;1;;;;\r\n"))
	s.wantEndpoint(Endpoint{"030", "https://a.example", 2, 50, 2500, string(authority.CertPEM())})
	s.wantEndpoint(Endpoint{"001", "https://b.example", 8, 0, 15000, ""})

	s.must(s.load(imports.Flags{Replace: true}, "region,url\n30,https://c.example\n"))
	s.wantEndpoint(Endpoint{"030", "https://c.example", 2, 50, 2500, string(authority.CertPEM())})
	s.wantEndpoint(Endpoint{"001", "", 8, 0, 15000, ""})
}

func TestAFaultyRegionsFileChangesNothingAndNamesTheCause(t *testing.T) {
	s := newScene(t)
	for row, want := range map[string]string{
		"999,https://a.example,,,":            "no region has this code",
		"030,http://a.example,,,":             "must start with https://",
		"030,a.example,,,":                    "not a URL",
		"030,https://me:pass@a.example,,,":    "no user or password",
		"030,https://a.example,0,,":           "from 1 to 256",
		"030,https://a.example,,never,":       "from 100ms to 10m",
		"030,https://a.example,,,absent.pem":  "no such file",
		"030,https://a.example,,,regions.csv": "holds no PEM certificate",
		"Piemonte,https://other.example,,,":   "line 2",
	} {
		err := s.load(imports.Flags{}, "region,url,concurrency,timeout,authority\n010,https://good.example,,,\n"+row+"\n")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", row, err, want)
		}
	}
	s.wantEndpoint(Endpoint{"010", "", 8, 0, 15000, ""})
}

func TestACorrectedAddressIsUsedAtOnce(t *testing.T) {
	s := newScene(t)
	right := s.region("010", 0)
	s.region("010", 50).Misbehave(regions.MissingEndpoint)
	s.daemon()
	world.Eventually(t, "it is paused", func() bool { return s.status("010").PausedUntil != nil })
	s.must(s.load(imports.Flags{}, "region,url\n010,"+right.URL+"\n"))
	world.Eventually(t, "all is delivered", func() bool { return right.Count() == 50 })
}
