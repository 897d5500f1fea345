package signin

import (
	"bytes"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
)

// repeatingAPolicy certifies a key as AgID's signer is certified, which Go refuses to read.
func repeatingAPolicy(t *testing.T, holder pki.Identity) pki.Identity {
	t.Helper()
	policy, _ := x509.ParseOID("1.3.76.16")
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "Made-up agency"}, NotBefore: time.Now(), NotAfter: time.Now().AddDate(5, 0, 0),
		Policies: []x509.OID{policy, policy}, IsCA: true, BasicConstraintsValid: true,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, holder.Key.Public(), holder.Key)
	if err != nil {
		t.Fatal(err)
	}
	return pki.Identity{Cert: &x509.Certificate{Raw: der}, Key: holder.Key}
}

func TestASignerThatRepeatsAPolicyVerifiesItsListAndNoOther(t *testing.T) {
	sandbox := startProviders(t)
	text, metadata := repeatingAPolicy(t, sandbox.Signer).CertPEM(), sandbox.Metadata("spid")
	_, err := ParseCertificates(text)
	wantError(t, err, "invalid certificate policies")

	signers, err := ParseSigners(text)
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
	sandbox.Rotate(idp.Alfa, repeatingAPolicy(t, pki.NewSigner("Sandbox Alfa")))
	if directory, err := ReadDirectory(sandbox.Metadata("spid"), nil); err != nil || len(directory) != 2 || len(directory[0].certs) != 2 {
		t.Fatalf("got %v, %v", directory, err)
	}
}

func TestAnUnreadableAuthorityIsLeftOutOfItsBundle(t *testing.T) {
	good, broken := pki.NewAuthority("Cards"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: []byte("no certificate")})
	// One whose extensions cannot be read is left out too, as they are its limits.
	bundle := slices.Concat(broken, repeatingAPolicy(t, good).CertPEM(), good.CertPEM())
	if authorities, err := ReadAuthorities(bundle, nil); err != nil || len(authorities) != 1 || !authorities[0].Equal(good.Cert) {
		t.Fatalf("got %d authorities, %v", len(authorities), err)
	}
	_, err := ReadAuthorities([]byte(strings.Repeat(string(broken), 2)), nil)
	wantError(t, err, "certificate 2: x509")
}
