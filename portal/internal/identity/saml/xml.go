package saml

import (
	"crypto/x509"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"

	"pregresso/portal/internal/identity/trust"
)

const (
	nsProtocol  = "urn:oasis:names:tc:SAML:2.0:protocol"
	nsAssertion = "urn:oasis:names:tc:SAML:2.0:assertion"
	nsMetadata  = "urn:oasis:names:tc:SAML:2.0:metadata"
)

func writeXML(root *etree.Element) ([]byte, error) {
	return etree.NewDocumentWithRoot(root).WriteToBytes()
}

// verifier puts [trust.Verify] in the place of crewjam/saml's own check.
type verifier struct {
	trusted []*x509.Certificate
	// sawAssertion matters because the library is content with a signature on the Response alone.
	sawAssertion bool
}

func (v *verifier) VerifySignedElement(_ *dsig.ValidationContext, el *etree.Element) (*etree.Element, error) {
	covered, err := trust.Verify(el, v.trusted)
	if err == nil && trust.Is(covered, nsAssertion, "Assertion") {
		v.sawAssertion = true
	}
	return covered, err
}

func (v *verifier) VerifySignature(_ *dsig.ValidationContext, el *etree.Element) error {
	_, err := v.VerifySignedElement(nil, el)
	return err
}
