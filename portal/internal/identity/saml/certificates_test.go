package saml

import (
	"bytes"
	"crypto/x509"
	"testing"
	"time"

	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
)

func TestASignerThatRepeatsAPolicyVerifiesItsListAndNoOther(t *testing.T) {
	sandbox := startProviders(t)
	text, metadata := pki.RepeatingAPolicy(sandbox.Signer).CertPEM(), sandbox.Metadata("spid")
	_, err := trust.ParseCertificates(text)
	wantError(t, err, "invalid certificate policies")

	signers, err := trust.ParseSigners(text)
	if err != nil || signers[0].NotAfter.Year() != time.Now().UTC().Year()+5 {
		t.Fatalf("got %v, %v", signers, err)
	}
	if directory, err := ReadDirectory(metadata, signers); err != nil || len(directory) != 2 {
		t.Errorf("got %d providers, %v", len(directory), err)
	}
	_, err = ReadDirectory(bytes.ReplaceAll(metadata, []byte("/sso"), []byte("/elsewhere")), signers)
	wantError(t, err, "matches no trusted certificate")
}

func TestAProviderKeepsEveryKeyThatCanBeRead(t *testing.T) {
	sandbox := startProviders(t)
	sandbox.Rotate(idp.Alfa, pki.Identity{Cert: &x509.Certificate{Raw: []byte("no certificate")}})
	sandbox.Rotate(idp.Alfa, pki.RepeatingAPolicy(pki.NewSigner("Sandbox Alfa")))
	if directory, err := ReadDirectory(sandbox.Metadata("spid"), nil); err != nil || len(directory) != 2 || len(directory[0].certs) != 2 {
		t.Fatalf("got %v, %v", directory, err)
	}
}
