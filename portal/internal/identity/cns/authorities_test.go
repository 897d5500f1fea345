package cns

import (
	"bytes"
	"crypto/x509"
	"encoding/pem"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/pki"
)

func TestOnlyActiveIdentityServicesOfTheTrustedListIssueCards(t *testing.T) {
	signer, good, other := pki.NewSigner("Made-up federation"), pki.NewAuthority("Cards"), pki.NewAuthority("Other")
	// As in the real list, thousands of elements come before the signature.
	services := slices.Repeat([]cards.Listed{{Cert: other.Cert, Type: "CA/QC", Status: "granted"}}, 500)
	services = append(services,
		cards.Listed{Cert: other.Cert, Type: cards.IdentityService, Status: "deprecatedatnationallevel"},
		cards.Listed{Cert: good.Cert, Type: cards.IdentityService, Status: cards.Recognised})
	list := cards.TrustedList(signer, time.Now().Add(time.Hour), services...)

	authorities, err := ReadAuthorities(list, only(signer))
	if err != nil || len(authorities) != 1 || !authorities[0].Equal(good.Cert) {
		t.Fatalf("got %d authorities, %v", len(authorities), err)
	}
	_, err = ReadAuthorities(bytes.Replace(list, []byte("CA/QC"), []byte("IdV"), 1), only(signer))
	wantError(t, err, "matches no trusted certificate")
	_, err = ReadAuthorities(cards.TrustedList(signer, time.Now().Add(-time.Hour), services[501]), only(signer))
	wantError(t, err, "past its next update")
}

func TestPEMAuthoritiesDoNotPassForASignedList(t *testing.T) {
	text := slices.Concat(pki.NewAuthority("One").CertPEM(), pki.NewAuthority("Two").CertPEM())
	if authorities, err := ReadAuthorities(text, nil); err != nil || len(authorities) != 2 {
		t.Fatalf("got %d authorities, %v", len(authorities), err)
	}
	_, err := ReadAuthorities(text, only(pki.NewSigner("Made-up federation")))
	wantError(t, err, "not an XML document")
}

func TestAnUnreadableAuthorityIsLeftOutOfItsBundle(t *testing.T) {
	good, broken := pki.NewAuthority("Cards"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: []byte("no certificate")})
	// One whose extensions cannot be read is left out too, as they are its limits.
	bundle := slices.Concat(broken, pki.RepeatingAPolicy(good).CertPEM(), good.CertPEM())
	if authorities, err := ReadAuthorities(bundle, nil); err != nil || len(authorities) != 1 || !authorities[0].Equal(good.Cert) {
		t.Fatalf("got %d authorities, %v", len(authorities), err)
	}
	_, err := ReadAuthorities([]byte(strings.Repeat(string(broken), 2)), nil)
	wantError(t, err, "certificate 2: x509")
}

func only(id pki.Identity) []*x509.Certificate { return []*x509.Certificate{id.Cert} }

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one that says %q", err, text)
	}
}
