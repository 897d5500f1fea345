// Package cards stands in for an issuer of TS-CNS cards: its certificates, its OCSP responder, its
// revocation list, and its entry in the trusted list. Like pki, it panics on what cannot fail.
package cards

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"software.sslmate.com/src/go-pkcs12"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/world"
)

// Password protects the files that [Export] writes.
const Password = "demo"

// Issuer is a card authority and its services.
type Issuer struct {
	pki.Identity
	// ListSigner signs the trusted list.
	ListSigner pki.Identity
	URL        string
	// OCSP and CRL can be made to misbehave.
	OCSP, CRL Service

	server  *httptest.Server
	revoked sync.Map // Of x509.RevocationListEntry, by serial number.
}

// Service is how one of the issuer's services behaves.
type Service struct {
	Down atomic.Bool
	// Stale answers were good until yesterday.
	Stale atomic.Bool
	// Forger, if set, signs in the issuer's place, and knows of no revocation.
	Forger atomic.Pointer[pki.Identity]
}

// Start serves on a free port.
func Start() *Issuer {
	i := &Issuer{Identity: pki.NewAuthority("Made-up card authority"), ListSigner: pki.NewSigner("Made-up federation")}
	routes := http.NewServeMux()
	routes.Handle("POST /ocsp", i.OCSP.serve(i.answerOCSP))
	routes.Handle("GET /crl", i.CRL.serve(i.listRevoked))
	routes.HandleFunc("GET /trusted-list", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write(TrustedList(i.ListSigner, time.Now().AddDate(0, 6, 0), Listed{i.Cert, IdentityService, Recognised}))
	})
	i.server = httptest.NewServer(routes)
	i.URL = i.server.URL
	return i
}

// Close stops the services.
func (i *Issuer) Close() { i.server.Close() }

// Install gives a world's portal TS-CNS, on a free port with a certificate of the world's authority.
func (i *Issuer) Install(w *world.World) error {
	address, signer := program.FreeAddress(), filepath.Join(w.Dir, "trusted-list.crt")
	_, port, _ := net.SplitHostPort(address)
	cert, key, err := w.Authority.Server().Write(w.Dir, "cns")
	w.Set("PREGRESSO_CNS_LISTEN="+address, "PREGRESSO_CNS_URL=https://localhost:"+port,
		"PREGRESSO_CNS_TLS_CERT="+cert, "PREGRESSO_CNS_TLS_KEY="+key,
		"PREGRESSO_CNS_AUTHORITIES="+i.URL+"/trusted-list", "PREGRESSO_CNS_AUTHORITIES_SIGNER="+signer)
	return errors.Join(err, os.WriteFile(signer, i.ListSigner.CertPEM(), 0o600))
}

// Card issues a person's card, good unless changes spoil it.
func (i *Issuer) Card(id ident.ID, changes ...func(*x509.Certificate)) pki.Identity {
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: string(id) + "/6000000000000000.bWFkZS11cC/oYXNo="},
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
		Policies:    []x509.OID{must(x509.ParseOID("1.3.76.16.2.1"))},
		OCSPServer:  []string{i.URL + "/ocsp"}, CRLDistributionPoints: []string{i.URL + "/crl"},
	}
	for _, change := range changes {
		change(template)
	}
	return i.Issue(template, pki.RSAKey("card "+string(id)))
}

// Expired makes a card that ended yesterday.
func Expired(card *x509.Certificate) {
	card.NotBefore, card.NotAfter = time.Now().AddDate(-6, 0, 0), time.Now().AddDate(0, 0, -1)
}

// Revoke withdraws a card, and returns it.
func (i *Issuer) Revoke(card pki.Identity) pki.Identity {
	serial := card.Cert.SerialNumber
	i.revoked.Store(serial.String(), x509.RevocationListEntry{SerialNumber: serial, RevocationTime: time.Now()})
	return card
}

// Export is a card as a PKCS #12 file. Its old ciphers are the ones that every browser and keychain reads.
func Export(card pki.Identity) []byte {
	return must(pkcs12.LegacyDES.Encode(card.Key, card.Cert, nil, Password))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
