//go:build full

package signin_test

import (
	"crypto/tls"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/tools/world"
)

func TestFullSomeoneSlowWithTheirPINSignsInUnderAuthoritiesFromAPEMFile(t *testing.T) {
	w, issuer := newWorld(t), cards.Start()
	defer issuer.Close()
	authorities := filepath.Join(w.Dir, "cards.crt")
	w.Must(os.WriteFile(authorities, issuer.CertPEM(), 0o600))
	w.Must(issuer.Install(w.World))
	w.Portal("PREGRESSO_CNS_AUTHORITIES="+authorities, "PREGRESSO_CNS_AUTHORITIES_SIGNER=")

	v := world.NewVisitor(w.Site, &http.Transport{TLSClientConfig: &tls.Config{
		RootCAs: w.Authority.Pool(),
		GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
			time.Sleep(22 * time.Second) // Longer than the portal's own server waits for a request.
			return new(issuer.Card(person.ID).TLS()), nil
		},
	}})
	wantSignedIn(t, must(v.Get(t.Context(), "/auth/cns/login"))(t), "it")
}
