package main

import (
	"crypto/tls"
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestABadSettingStopsStartUpWithItsName(t *testing.T) {
	w := world.ForTest(t)
	w.Set("PREGRESSO_LISTEN="+program.FreeAddress(), "PREGRESSO_PUBLIC_URL=https://pregresso.example")
	for _, setting := range []string{
		"PREGRESSO_DATABASE_URL=", "PREGRESSO_SECRET=abcd", "PREGRESSO_OLD_SECRETS=zz", "PREGRESSO_LISTEN=", "PREGRESSO_LISTEN=nonsense",
		"PREGRESSO_PUBLIC_URL=", "PREGRESSO_PUBLIC_URL=http://pregresso.example", "PREGRESSO_PUBLIC_URL=https://pregresso.example/under",
		"PREGRESSO_TLS_CERT=/missing", "PREGRESSO_TRUSTED_PROXIES=everyone", "PREGRESSO_MAX_REQUESTS=0", "PREGRESSO_SESSION_IDLE=long",
		"PREGRESSO_HELP_URL=javascript:void(0)", "PREGRESSO_NOTICE_DIR=" + t.TempDir(), "PREGRESSO_LOCALES_DIR=/missing",
	} {
		name, _, _ := strings.Cut(setting, "=")
		if result := w.Run(t.Context(), setting, "portal", "serve"); result.Code != 2 || !strings.Contains(result.Output, name) {
			t.Errorf("%s: %+v", setting, result)
		}
	}
	if result := w.Run(t.Context(), "PREGRESSO_DATABASE_URL="+testdb.EmptyURL(t), "portal", "serve"); result.Code != 1 || !strings.Contains(result.Output, "portal migrate") {
		t.Errorf("with no schema: %+v", result)
	}
}

func TestWithACertificateThePortalSpeaksOnlyTLS12OrLaterAndDrainsOnSIGTERM(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w, address := world.ForTest(t).Open(person), program.FreeAddress()
	cert, key, err := w.Authority.Server().Write(t.TempDir(), "portal")
	w.Must(err)
	portal, err := w.ServePortal(address, "PREGRESSO_PUBLIC_URL=https://"+address, "PREGRESSO_TLS_CERT="+cert, "PREGRESSO_TLS_KEY="+key, "PREGRESSO_DRAIN=3s")
	w.Must(err)
	upTo := func(version uint16) *world.Visitor {
		config := &tls.Config{RootCAs: w.Authority.Pool(), MinVersion: tls.VersionTLS10, MaxVersion: version}
		return world.NewVisitor("https://"+address, &http.Transport{TLSClientConfig: config})
	}
	if _, err := upTo(tls.VersionTLS11).Get(t.Context(), "/healthz"); err == nil {
		t.Error("TLS 1.1 was accepted")
	}
	v := upTo(tls.VersionTLS12)
	_, err = v.Decide(t.Context(), person, world.Oppose)
	w.Must(err)
	status := func(path string) int {
		page, _ := v.Get(t.Context(), path)
		return page.Code
	}
	if status("/readyz") != http.StatusOK {
		t.Error("not ready")
	}

	stopped := make(chan program.Result)
	go func() { stopped <- portal.Stop() }()
	world.Eventually(t, "serving while not ready", func() bool {
		return status("/readyz") == http.StatusServiceUnavailable && status("/it/receipt") == http.StatusOK
	})
	w.Must((<-stopped).Err())
}

func TestMain(m *testing.M) { testdb.Main(m) }
