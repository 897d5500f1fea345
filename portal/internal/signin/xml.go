package signin

import (
	"crypto/x509"
	"encoding/base64"
	"errors"
	"slices"
	"strings"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"
)

const (
	nsProtocol  = "urn:oasis:names:tc:SAML:2.0:protocol"
	nsAssertion = "urn:oasis:names:tc:SAML:2.0:assertion"
	nsMetadata  = "urn:oasis:names:tc:SAML:2.0:metadata"
)

// maxDepth is far above any real document's, and keeps recursion cheap.
const maxDepth = 64

// parseXML reads a document that has one root and no DTD.
func parseXML(text []byte) (*etree.Element, error) {
	doc := etree.NewDocument()
	if err := doc.ReadFromBytes(text); err != nil {
		return nil, err
	}
	if len(doc.ChildElements()) != 1 {
		return nil, errors.New("not an XML document")
	}
	return doc.Root(), checkPlain(&doc.Element, maxDepth)
}

func checkPlain(el *etree.Element, depth int) error {
	if depth == 0 {
		return errors.New("the XML is nested too deeply")
	}
	for _, token := range el.Child {
		switch token := token.(type) {
		case *etree.Directive:
			return errors.New("the XML has a DTD")
		case *etree.Element:
			if err := checkPlain(token, depth-1); err != nil {
				return err
			}
		}
	}
	return nil
}

func writeXML(root *etree.Element) ([]byte, error) {
	return etree.NewDocumentWithRoot(root).WriteToBytes()
}

// is matches by namespace: providers choose their own prefixes.
func is(el *etree.Element, namespace, tag string) bool {
	return el.Tag == tag && el.NamespaceURI() == namespace
}

// child returns nil if there is no such child.
func child(el *etree.Element, namespace, tag string) *etree.Element {
	children := el.ChildElements()
	if i := slices.IndexFunc(children, func(c *etree.Element) bool { return is(c, namespace, tag) }); i >= 0 {
		return children[i]
	}
	return nil
}

// decodeBase64 allows the line breaks and indentation that XML and forms add.
func decodeBase64(text string) ([]byte, error) {
	return base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), ""))
}

func decodeCertificate(text string, parse func([]byte) (*x509.Certificate, error)) (*x509.Certificate, error) {
	der, err := decodeBase64(text)
	if err != nil {
		return nil, err
	}
	return parse(der)
}

// verify returns what el's own signature covers, if one of the trusted keys made it. Read only that.
//
// The signature's KeyInfo is ignored, since providers send it empty or stale. So are a certificate's
// dates: it only carries a key that is trusted for being listed, and [Service.Expiries] warns of them.
func verify(el *etree.Element, trusted []*x509.Certificate) (*etree.Element, error) {
	el = el.Copy()
	signature := child(el, dsig.Namespace, dsig.SignatureTag)
	if signature == nil {
		return nil, errors.New("it is not signed")
	}
	if info := child(signature, dsig.Namespace, dsig.KeyInfoTag); info != nil {
		signature.RemoveChild(info)
	}
	// goxmldsig stops looking after 1,000 elements, and a trusted list is signed at its end.
	el.InsertChildAt(0, el.RemoveChild(signature))

	for _, cert := range trusted {
		validator := dsig.NewDefaultValidationContext(&dsig.MemoryX509CertificateStore{Roots: []*x509.Certificate{cert}})
		validator.Clock = dsig.NewFakeClockAt(cert.NotBefore)
		if covered, err := validator.Validate(el); err == nil {
			return covered, nil
		}
	}
	return nil, errors.New("its signature matches no trusted certificate")
}

// verifier puts [verify] in the place of crewjam/saml's own check.
type verifier struct {
	trusted []*x509.Certificate
	// sawAssertion matters because the library is content with a signature on the Response alone.
	sawAssertion bool
}

func (v *verifier) VerifySignedElement(_ *dsig.ValidationContext, el *etree.Element) (*etree.Element, error) {
	covered, err := verify(el, v.trusted)
	if err == nil && is(covered, nsAssertion, "Assertion") {
		v.sawAssertion = true
	}
	return covered, err
}

func (v *verifier) VerifySignature(_ *dsig.ValidationContext, el *etree.Element) error {
	_, err := v.VerifySignedElement(nil, el)
	return err
}
