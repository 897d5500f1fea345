package systemtest

import (
	"bytes"
	"crypto/tls"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// serveGate starts the real gate over mutual TLS, with no secret, and returns a region that may call it.
func serveGate(w *world.Test, settings ...string) (xds.Caller, *program.Process) {
	cert, key, err := w.Authority.Server().Write(w.Dir, "gate")
	w.Must(err)
	address := program.FreeAddress()
	process, err := w.Serve(address, append(settings, "PREGRESSO_SECRET=", "PREGRESSO_GATE_LISTEN="+address,
		"PREGRESSO_TLS_CERT="+cert, "PREGRESSO_TLS_KEY="+key, "worker", "gate")...)
	w.Must(err)
	return xds.Caller{Address: address, TLS: w.Authority.ClientConfig("Made-up region")}, process
}

func TestAnOppositionMadeInThePortalEndsUpBlockingOldDocuments(t *testing.T) {
	t.Parallel()
	opposer, other := madeup.WithCard(1, "030"), madeup.WithSTP(2, "120")
	w := world.ForTest(t).Open(opposer, other)
	w.Portal()
	w.Decide(opposer, world.Oppose)
	w.Decide(other, world.Oppose, world.Revoke)
	var registry xds.Registry
	behind := registry.Serve(w.Authority)
	defer behind.Close()
	region, gate := serveGate(w, "PREGRESSO_GATE_XDS_URL="+behind.URL, "PREGRESSO_GATE_TIME_ZONE=Europe/Rome")

	expect := func(person madeup.Person, verdict, summary string) {
		t.Helper()
		_, answer, err := region.Check(t.Context(), fmt.Appendf(nil, `{"documents":[{"patient_id":%q,"created_at":"2020-05-18"}]}`, person.ID))
		if !bytes.Contains(answer, []byte(verdict)) {
			t.Errorf("got %s (%v), want %s", answer, err, verdict)
		}
		// In UTC this would be after the cut-off.
		_, answer, err = region.Submit(t.Context(), xds.Submission(xds.Document{Patient: string(person.ID), Created: "20200518235959"}))
		if response, _ := xds.ReadResponse(answer); response.Summary() != summary {
			t.Errorf("got %s (%v), want %s", answer, err, summary)
		}
	}
	expect(opposer, `"verdict":"pending"`, "Failure PregressoPending@Document1")
	expect(other, `"verdict":"pending"`, "Failure PregressoPending@Document1")

	w.Must(w.ClosePeriod(t.Context(), world.Period))
	expect(opposer, `"verdict":"blocked"`, "Failure PregressoBlocked@Document1")
	expect(other, `"verdict":"allowed"`, "Success")

	renamed := madeup.WithCard(3, "030")
	renamed.PreviousIDs = opposer.Codes()
	w.Must(w.AddPeople(t.Context(), renamed))
	w.Command("worker", "once")
	expect(renamed, `"verdict":"blocked"`, "Failure PregressoBlocked@Document1")
	expect(opposer, `"verdict":"blocked"`, "Failure PregressoBlocked@Document1")

	name := testdb.Get[string](t, w.DB, `SELECT current_database()`)
	admin := testdb.Open(t, strings.Replace(w.DatabaseURL, "/"+name, "/postgres", 1))
	testdb.Exec(t, admin, `ALTER DATABASE `+name+` ALLOW_CONNECTIONS false`)
	testdb.Exec(t, admin, `SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = $1`, name)
	expect(other, `"status":503`, "Failure XDSRegistryNotAvailable")

	if got := registry.Received(); len(got) != 1 || got[0].Documents != 1 || !bytes.Contains(got[0].Body, []byte(other.ID)) {
		t.Errorf("the registry received %d submissions, want the allowed one alone", len(got))
	}
	if end := gate.Stop(); end.Code != 0 || strings.Contains(end.Output, "TST") || strings.Contains(end.Output, "STP") {
		t.Errorf("the gate ended with code %d, and logged:\n%s", end.Code, end.Output)
	}
}

func TestTheGateAdmitsOnlyItsAuthoritysCallersEachWithItsOwnQuota(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	region, _ := serveGate(w, "PREGRESSO_GATE_QUOTA=1")
	stranger := pki.NewAuthority("Another").Client("Made-up region").TLS()
	dated := region.TLS.Clone()
	dated.MinVersion, dated.MaxVersion = tls.VersionTLS10, tls.VersionTLS11
	for _, c := range []struct {
		name   string
		config *tls.Config
		status int // Zero for a refused handshake.
	}{
		{"no certificate", &tls.Config{RootCAs: w.Authority.Pool()}, 0},
		{"another authority", &tls.Config{RootCAs: w.Authority.Pool(),
			GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &stranger, nil }}, 0},
		{"TLS 1.1", dated, 0},
		{"a region", region.TLS, http.StatusOK},
		{"the same again", region.TLS, http.StatusTooManyRequests},
		{"another region", w.Authority.ClientConfig("Second region"), http.StatusOK},
	} {
		status, _, err := xds.Caller{Address: region.Address, TLS: c.config}.Check(t.Context(), []byte(`{"documents":[]}`))
		if status != c.status {
			t.Errorf("%s: got %d (%v), want %d", c.name, status, err, c.status)
		}
	}
}
