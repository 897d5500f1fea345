package signin

import (
	"bytes"
	"crypto/x509"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

func startProviders(t *testing.T) *idp.Sandbox {
	sandbox := idp.Start()
	t.Cleanup(sandbox.Close)
	return sandbox
}

func only(id pki.Identity) []*x509.Certificate { return []*x509.Certificate{id.Cert} }

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one that says %q", err, text)
	}
}

func TestMetadataMustBeSignedByOneOfTheSigners(t *testing.T) {
	sandbox, stranger := startProviders(t), pki.NewSigner("Sandbox Alfa")
	metadata := sandbox.Metadata("spid")

	directory, err := ReadDirectory(metadata, []*x509.Certificate{stranger.Cert, sandbox.Signer.Cert})
	if err != nil || len(directory) != 2 || directory[0].name != idp.Alfa.Name {
		t.Fatalf("got %v, %v", directory, err)
	}
	_, err = ReadDirectory(metadata, only(stranger))
	wantError(t, err, "matches no trusted certificate")
	_, err = ReadDirectory(bytes.ReplaceAll(metadata, []byte("/sso"), []byte("/elsewhere")), only(sandbox.Signer))
	wantError(t, err, "matches no trusted certificate")
	_, err = ReadDirectory(bytes.ReplaceAll(metadata, []byte("ds:Signature"), []byte("ds:Other")), only(sandbox.Signer))
	wantError(t, err, "not signed")
}

func TestOneProvidersFaultyMetadataLeavesTheOthersIn(t *testing.T) {
	sandbox := startProviders(t)
	alfa := sandbox.EntityID(idp.Alfa)
	for name, change := range map[string][2]string{
		"past its validUntil":    {`entityID="` + alfa + `"`, `entityID="` + alfa + `" validUntil="2020-01-01T00:00:00Z"`},
		"sign-on without TLS":    {alfa + "/sso", "http://idp.example/sso"},
		"sign-on that is no URL": {alfa + "/sso", "javascript:alert(1)"},
	} {
		directory, err := ReadDirectory([]byte(strings.ReplaceAll(string(sandbox.Metadata("spid")), change[0], change[1])), nil)
		if err != nil || len(directory) != 1 || directory[0].name != idp.Beta.Name {
			t.Errorf("%s: got %d providers, %v", name, len(directory), err)
		}
	}
}

func TestOneProvidersOwnMetadataIsADirectoryToo(t *testing.T) {
	_, inside, _ := strings.Cut(string(startProviders(t).Metadata("cie")), "<EntityDescriptor")
	entity := `<EntityDescriptor xmlns="` + nsMetadata + `"` + strings.TrimSuffix(inside, "</EntitiesDescriptor>")
	if directory, err := ReadDirectory([]byte(entity), nil); err != nil || len(directory) != 1 {
		t.Fatalf("got %v, %v", directory, err)
	}
}

func TestAProviderWhoseDisplayNameIsAnAddressGoesByItsFullName(t *testing.T) {
	metadata := strings.Replace(string(startProviders(t).Metadata("cie")), idp.CIE.Name+"</OrganizationDisplayName>", "http://idp.example</OrganizationDisplayName>", 1)
	if directory, err := ReadDirectory([]byte(metadata), nil); err != nil || directory[0].name != idp.CIE.Name {
		t.Fatalf("got %v, %v", directory, err)
	}
}

func TestWhatIsNotMetadataIsRefusedWithItsCause(t *testing.T) {
	for text, cause := range map[string]string{
		"":                  "not an XML document",
		`{"providers": []}`: "not an XML document",
		"<html/>":           "not SAML metadata",
		"<!DOCTYPE a><a/>":  "DTD",
		strings.Repeat("<a>", 99) + strings.Repeat("</a>", 99): "nested too deeply",
		`<EntitiesDescriptor xmlns="` + nsMetadata + `"/>`:     "no usable identity provider",
	} {
		_, err := ReadDirectory([]byte(text), nil)
		wantError(t, err, cause)
	}
}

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
