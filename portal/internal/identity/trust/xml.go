package trust

import (
	"crypto/x509"
	"encoding/base64"
	"errors"
	"slices"
	"strings"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"
)

// maxDepth is far above any real document's, and keeps recursion cheap.
const maxDepth = 64

// ParseXML reads a document that has one root and no DTD.
func ParseXML(text []byte) (*etree.Element, error) {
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

// Is matches by namespace: providers choose their own prefixes.
func Is(el *etree.Element, namespace, tag string) bool {
	return el.Tag == tag && el.NamespaceURI() == namespace
}

// Child returns nil if there is no such child.
func Child(el *etree.Element, namespace, tag string) *etree.Element {
	children := el.ChildElements()
	if i := slices.IndexFunc(children, func(c *etree.Element) bool { return Is(c, namespace, tag) }); i >= 0 {
		return children[i]
	}
	return nil
}

// DecodeBase64 allows the line breaks and indentation that XML and forms add.
func DecodeBase64(text string) ([]byte, error) {
	return base64.StdEncoding.DecodeString(strings.Join(strings.Fields(text), ""))
}

// DecodeCertificate reads a certificate as XML carries it.
func DecodeCertificate(text string, parse func([]byte) (*x509.Certificate, error)) (*x509.Certificate, error) {
	der, err := DecodeBase64(text)
	if err != nil {
		return nil, err
	}
	return parse(der)
}

// Verify returns what el's own signature covers, if one of the trusted keys made it. Read only that.
//
// The signature's KeyInfo is ignored, since providers send it empty or stale. So are a certificate's
// dates: it only carries a key that is trusted for being listed, and the portal warns of them.
func Verify(el *etree.Element, trusted []*x509.Certificate) (*etree.Element, error) {
	el = el.Copy()
	signature := Child(el, dsig.Namespace, dsig.SignatureTag)
	if signature == nil {
		return nil, errors.New("it is not signed")
	}
	if info := Child(signature, dsig.Namespace, dsig.KeyInfoTag); info != nil {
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

// ReadSigned parses a document. With signers, it returns only what one of them signed.
func ReadSigned(text []byte, signers []*x509.Certificate) (*etree.Element, error) {
	root, err := ParseXML(text)
	if err != nil || len(signers) == 0 {
		return root, err
	}
	return Verify(root, signers)
}

// TextAt is empty if there is nothing at that path.
func TextAt(el *etree.Element, path string) string {
	if found := el.FindElement(path); found != nil {
		return strings.TrimSpace(found.Text())
	}
	return ""
}
