package signin_test

import (
	"crypto/x509"
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestARotatedCertificateIsAcceptedWithoutARestart(t *testing.T) {
	s := newScene(t, newWorld(t), "PREGRESSO_IDENTITY_REFRESH=1s", "PREGRESSO_SIGN_IN_LIMIT=0")
	if report := s.Command("portal", "identity", "check"); !strings.Contains(report, s.providers.EntityID(idp.Alfa)) {
		t.Errorf("got %s", report)
	}
	v := s.Visitor()
	signedBefore := s.answer(t, v, idp.Login{})
	next := &x509.Certificate{NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().AddDate(3, 0, 0)}
	s.providers.Rotate(idp.Alfa, s.providers.Signer.Issue(next, pki.RSAKey("rotated")))

	world.Eventually(t, "the portal takes the new certificate", func() bool {
		other := s.Visitor()
		return send(t, other, s.answer(t, other, idp.Login{})).Code == http.StatusOK
	})
	wantSignedIn(t, send(t, v, signedBefore), "it")

	// With the providers' site gone, the stored copy serves. With no copy, the other ways in still do.
	s.providers.Close()
	for _, want := range []int{http.StatusOK, http.StatusServiceUnavailable} {
		s.StopPrograms()
		s.Portal()
		if page := must(s.Visitor().Get(t.Context(), "/it/spid"))(t); page.Code != want {
			t.Errorf("the chooser has status %d, want %d", page.Code, want)
		}
		testdb.Exec(t, s.DB, `DELETE FROM signin_documents`)
	}
	s.Decide(person, "oppose")
}

func TestTheRegisterKeepsEachPairFor24Months(t *testing.T) {
	s := newScene(t, newWorld(t))
	for _, login := range []idp.Login{{Provider: idp.CIE}, {Change: idp.Fail(25)}} {
		v := s.Visitor()
		send(t, v, s.answer(t, v, login))
	}

	rotated := []string{"PREGRESSO_SECRET=" + strings.Repeat("ab", 32), "PREGRESSO_OLD_SECRETS=" + testdb.Secret, "portal", "identity"}
	found := regexp.MustCompile(`_[A-Z2-7]{26}`).FindAllString(s.Command(append(rotated, "find", strings.ToLower(string(person.ID)))...), -1)
	if len(found) != 1 {
		t.Fatalf("found %v", found)
	}
	var entry struct{ Outcome, Request, Response, Cause string }
	s.Must(json.Unmarshal([]byte(s.Command(append(rotated, "show", found[0])...)), &entry))
	if entry.Outcome != "accepted" || !strings.Contains(entry.Request, `ID="`+found[0]) || !strings.Contains(entry.Response, string(person.ID)) {
		t.Errorf("got %+v", entry)
	}
	refused := testdb.Get[string](t, s.DB, `SELECT request_id FROM signin_records WHERE outcome = 'cancelled'`)
	if shown := s.Command(append(rotated, "show", refused)...); !strings.Contains(shown, "ErrorCode nr25") {
		t.Errorf("got %s", shown)
	}

	testdb.Exec(t, s.DB, `UPDATE signin_records SET recorded_at = now() - interval '24 months' + CASE request_id WHEN $1 THEN interval '-1 hour' ELSE '1 hour' END`, refused)
	testdb.Exec(t, s.DB, `UPDATE signin_logins SET expires_at = now() - interval '1 second'`)
	v := s.Visitor()
	underWay := s.answer(t, v, idp.Login{})
	if purged := testdb.Get[int](t, s.DB, `SELECT purge_identity_records()`); purged != 2 {
		t.Errorf("purged %d rows, want the old entry and the expired login", purged)
	}
	s.Command(append(rotated, "show", found[0])...)
	if result := s.Run(t.Context(), append(rotated, "show", refused)...); result.Code != 1 || !strings.Contains(result.Output, "no entry") {
		t.Errorf("exit code %d: %s", result.Code, result.Output)
	}
	wantSignedIn(t, send(t, v, underWay), "it")
}

func TestSettings(t *testing.T) {
	w := newWorld(t)
	t.Run("without any, no method is offered", func(t *testing.T) {
		w.Portal()
		if start := must(w.Visitor().Get(t.Context(), "/it/"))(t); strings.Contains(start.Body, "Entra con SPID") {
			t.Error("the start page offers SPID")
		}
		if page := must(w.Visitor().Get(t.Context(), "/auth/spid/metadata"))(t); page.Code != http.StatusNotFound {
			t.Errorf("the metadata has status %d", page.Code)
		}
	})

	s := newScene(t, w)
	notXML := filepath.Join(s.Dir, "saml.crt")
	t.Run("a wrong one stops the portal with its name", func(t *testing.T) {
		issuer := cards.Start()
		defer issuer.Close()
		s.Must(issuer.Install(s.World))
		defer s.Set("PREGRESSO_CNS_LISTEN=", "PREGRESSO_CNS_AUTHORITIES=")
		for _, setting := range []string{
			"PREGRESSO_SAML_KEY=", "PREGRESSO_SAML_CERT=" + filepath.Join(s.Dir, "worker.crt"), "PREGRESSO_SAML_EMAIL=nobody",
			"PREGRESSO_SAML_PHONE=06 1234", "PREGRESSO_CIE_MUNICIPALITY=Roma", "PREGRESSO_SPID_METADATA=" + notXML,
			"PREGRESSO_SPID_METADATA_SIGNER=", "PREGRESSO_SPID_LOGOS=" + notXML, "PREGRESSO_IDENTITY_REFRESH=0s", "PREGRESSO_SIGN_IN_LIMIT=-1",
			"PREGRESSO_CNS_LISTEN=", "PREGRESSO_CNS_URL=http://localhost", "PREGRESSO_CNS_POLICIES=cns", "PREGRESSO_CNS_TLS_KEY=",
			"PREGRESSO_CNS_AUTHORITIES=" + notXML,
		} {
			name, _, _ := strings.Cut(setting, "=")
			result := s.Run(t.Context(), setting, "PREGRESSO_LISTEN=127.0.0.1:0", "PREGRESSO_PUBLIC_URL="+s.Site, "portal", "serve")
			if result.Code != 2 || !strings.Contains(result.Output, name) {
				t.Errorf("%s: exit code %d: %s", setting, result.Code, result.Output)
			}
		}
	})

	t.Run("a key is never overwritten", func(t *testing.T) {
		before := must(os.ReadFile(filepath.Join(s.Dir, "saml.key")))(t)
		result := s.Run(t.Context(), "portal", "identity", "keygen", s.Dir, "--bits", "2048", "--entity-id", "https://pregresso.example",
			"--name", "Other", "--ipa-code", "other", "--locality", "Roma")
		if after := must(os.ReadFile(filepath.Join(s.Dir, "saml.key")))(t); result.Code != 1 || string(after) != string(before) {
			t.Errorf("exit code %d: %s", result.Code, result.Output)
		}
	})

	t.Run("metadata can be a file, with logos, listed in random order", func(t *testing.T) {
		file := filepath.Join(s.Dir, "providers.xml")
		s.Must(os.WriteFile(file, s.providers.Metadata("spid"), 0o600))
		s.Must(os.WriteFile(filepath.Join(s.Dir, "localhost.svg"), []byte("<svg/>"), 0o600))
		s.Portal("PREGRESSO_SPID_METADATA="+file, "PREGRESSO_SPID_METADATA_SIGNER=", "PREGRESSO_SPID_LOGOS="+s.Dir)
		firsts, logo := map[string]bool{}, regexp.MustCompile(`src="(/auth/[^"]+)" alt="([^"]+)"`)
		for range 40 {
			if first := logo.FindStringSubmatch(must(s.Visitor().Get(t.Context(), "/it/spid"))(t).Body); first != nil {
				firsts[first[2]] = must(s.Visitor().Get(t.Context(), first[1]))(t).Body == "<svg/>"
			}
		}
		if !firsts[idp.Alfa.Name] || !firsts[idp.Beta.Name] {
			t.Errorf("came first, with a logo: %v", firsts)
		}
		if key := must(s.Visitor().Get(t.Context(), "/auth/spid/logos/saml.key"))(t); key.Code != http.StatusNotFound {
			t.Errorf("another file of the folder has status %d", key.Code)
		}
	})
}
