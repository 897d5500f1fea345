package saml

import (
	"bytes"
	"crypto/x509"
	"strings"
	"testing"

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

func only(id pki.Identity) []*x509.Certificate { return []*x509.Certificate{id.Cert} }

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one that says %q", err, text)
	}
}
