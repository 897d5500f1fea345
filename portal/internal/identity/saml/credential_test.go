package saml

import (
	"bytes"
	"crypto/x509"
	"fmt"
	"net/url"
	"testing"
	"time"

	crewjam "github.com/crewjam/saml"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/sandbox/outside/pki"
)

var madeUpBody = Body{"https://pregresso.example", "Città & <Sanità> d'esempio", "Esempio", "made_up", "Forlì"}

func newCredential(t testing.TB, days int) Credential {
	t.Helper()
	cert, key, err := GenerateCredential(madeUpBody, MinKeyBits, time.Now().AddDate(0, 0, days))
	if err != nil {
		t.Fatal(err)
	}
	credential, err := ParseCredential(cert, key)
	if err != nil {
		t.Fatal(err)
	}
	return credential
}

func TestAGeneratedCertificateFitsSPIDsProfile(t *testing.T) {
	credential := newCredential(t, 730)
	cert := credential.cert
	if credential.body != madeUpBody || fmt.Sprint(cert.Subject.Country, cert.Policies) != "[IT] [1.3.76.16.6 1.3.76.16.4.2.1]" {
		t.Errorf("got %v with policies %v", cert.Subject, cert.Policies)
	}
	if !cert.BasicConstraintsValid || cert.IsCA || cert.KeyUsage != x509.KeyUsageDigitalSignature|x509.KeyUsageContentCommitment || cert.SignatureAlgorithm != x509.SHA256WithRSA {
		t.Errorf("got CA %v, usage %b, %v", cert.IsCA, cert.KeyUsage, cert.SignatureAlgorithm)
	}
	for _, extension := range cert.Extensions {
		if keyUsage := extension.Id.String() == "2.5.29.15"; extension.Critical != keyUsage {
			t.Errorf("extension %v: critical is %v", extension.Id, extension.Critical)
		}
	}
}

func TestOtherCertificatesAreRefusedWithTheirCause(t *testing.T) {
	elliptic, plain := pki.NewAuthority("Elliptic"), pki.NewSigner("Made-up federation")
	_, err := ParseCredential(elliptic.CertPEM(), elliptic.KeyPEM())
	wantError(t, err, "must be RSA")
	_, err = ParseCredential(plain.CertPEM(), plain.KeyPEM())
	wantError(t, err, "organizationIdentifier")
	_, err = ParseCredential(plain.CertPEM(), elliptic.KeyPEM())
	wantError(t, err, "does not match")
}

func TestOurMetadataIsSignedRepeatableAndAsksForNoMoreThanItMust(t *testing.T) {
	registration := Registration{
		Credential: newCredential(t, 730), Upcoming: only(pki.NewSigner("Made-up federation")),
		PublicURL: &url.URL{Scheme: "https", Host: "pregresso.example"}, Email: "identity@pregresso.example", Municipality: "H501",
	}
	for method, want := range map[identity.Method]struct {
		attributes int
		contact    string
	}{
		identity.SPID: {1, "ContactPerson[@contactType='other']/Extensions/spid:IPACode"},
		identity.CIE:  {4, "ContactPerson[@contactType='administrative']/Extensions/cie:IPACode"},
	} {
		first, _ := NewFederation(method, registration, nil)
		second, err := NewFederation(method, registration, nil)
		if err != nil || !bytes.Equal(first.Metadata(), second.Metadata()) {
			t.Fatalf("%s: two instances publish different metadata, or %v", method, err)
		}
		if _, err := crewjam.VerifyMetadataSignature(first.Metadata(), []*x509.Certificate{registration.Credential.cert}); err != nil {
			t.Errorf("%s: %v", method, err)
		}
		root, _ := trust.ParseXML(first.Metadata())
		if root.ChildElements()[0].Tag != "Signature" || len(root.FindElements("//KeyDescriptor")) != 2 ||
			len(root.FindElements("//RequestedAttribute")) != want.attributes ||
			trust.TextAt(root, want.contact) != madeUpBody.IPACode || trust.TextAt(root, "Organization/OrganizationName") != madeUpBody.Name {
			t.Errorf("%s: got %s", method, first.Metadata())
		}
	}
}
