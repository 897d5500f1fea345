//go:build full

package systemtest

import (
	"bytes"
	"crypto/tls"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestFullDrillWhatAnOldSecretWroteIsReadAfterItsRotation(t *testing.T) {
	card, stp := madeup.WithCard(1, "030"), madeup.WithSTP(2, "120")
	w := world.ForTest(t).Open(card, stp)
	portal := w.Portal()
	visitor := w.Visitor()
	receipt, err := visitor.Decide(t.Context(), card, world.Oppose)
	w.Must(err)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	export := func() (files []byte) {
		dir := t.TempDir()
		w.Command("worker", "blocklist", "export", dir)
		names, _ := filepath.Glob(dir + "/*.*")
		for _, name := range names {
			content, err := os.ReadFile(name)
			w.Must(err)
			files = append(files, content...)
		}
		return files
	}
	signed := export()

	portal.Stop()
	w.Set("PREGRESSO_SECRET="+strings.Repeat("6e", 32), "PREGRESSO_OLD_SECRETS="+w.Secret)
	portal, err = w.ServePortal(strings.TrimPrefix(w.Site, "http://"))
	w.Must(err)
	code := receiptCode.FindString(receipt.Body)
	if again, err := visitor.Get(t.Context(), "/it/receipt"); err != nil || code == "" || !strings.Contains(again.Body, code) {
		t.Errorf("the old session no longer shows its receipt: status %d, error %v", again.Code, err)
	}
	if len(signed) == 0 || !bytes.Equal(export(), signed) {
		t.Error("the old block list is no longer exported byte for byte")
	}
	w.Must(w.OpenPeriod(t.Context(), "second"))
	w.Decide(card, world.Revoke)
	w.Decide(stp, world.Oppose)
	w.Must(w.ClosePeriod(t.Context(), "second"))
	w.Command("portal", "audit", "verify")
	w.Command("worker", "reconcile")
	if _, blocked := listed(t, w); len(blocked) != 1 || blocked[stp.ID] != stp.Region {
		t.Errorf("the block list after the rotation is %v", blocked)
	}
	if w.Run(t.Context(), "PREGRESSO_OLD_SECRETS=", "portal", "audit", "verify").Code == 0 {
		t.Error("the old access log verified without the old secret")
	}

	// A new import is what frees the cards from the old secret.
	w.Must(w.AddPeople(t.Context(), card, stp))
	portal.Stop()
	w.Portal("PREGRESSO_OLD_SECRETS=")
	if page, err := w.Visitor().SignIn(t.Context(), card); err != nil || page.Standing() != "revoked" {
		t.Errorf("with the new secret alone: status %d, standing %q, error %v", page.Code, page.Standing(), err)
	}
}

func TestFullDrillCertificatesAreRenewedUnderLoadWithNoRestart(t *testing.T) {
	people := population()
	w := world.ForTest(t).Open(people...)
	cert, key, err := w.Authority.Server().Write(w.Dir, "portal")
	w.Must(err)
	address := program.FreeAddress()
	_, err = w.ServePortal(address, "PREGRESSO_PUBLIC_URL=https://"+address, "PREGRESSO_TLS_CERT="+cert, "PREGRESSO_TLS_KEY="+key)
	w.Must(err)
	// The worker starts with a certificate that the regions no longer take.
	_, _, err = pki.NewAuthority("Retired authority").Client("Pregresso").Write(w.Dir, "worker")
	w.Must(err)
	_, err = w.Start("PREGRESSO_SCHEDULE=@every 1s", "worker", "run")
	w.Must(err)

	trust := &tls.Config{RootCAs: w.Authority.Pool(), MinVersion: tls.VersionTLS12}
	crowd := startCrowd(t, people, 8, "https://"+address, &http.Transport{TLSClientConfig: trust, DisableKeepAlives: true})
	crowd.advance()
	renewed := w.Authority.Server()
	_, _, err = renewed.Write(w.Dir, "portal")
	w.Must(err)
	crowd.advance()
	crowd.check(w.DB)
	conn, err := tls.Dial("tcp", address, trust)
	w.Must(err)
	defer conn.Close()
	if !conn.ConnectionState().PeerCertificates[0].Equal(renewed.Cert) {
		t.Error("the portal still shows its old certificate")
	}

	w.Command("portal", "period", "end", world.Period)
	world.Eventually(t, "the worker is turned away", func() bool { return strings.Contains(w.Command("worker", "status"), "certificate") })
	_, _, err = w.Authority.Client("Pregresso").Write(w.Dir, "worker")
	w.Must(err)
	w.Command("worker", "retry")
	world.Eventually(t, "the worker publishes", func() bool { return testdb.Get[bool](t, w.DB, `SELECT EXISTS (SELECT FROM blocklist_versions)`) })
	crowd.checkHonoured(w)
}
