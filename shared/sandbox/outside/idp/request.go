package idp

import (
	"bytes"
	"compress/flate"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"
)

const maxMessage = 1 << 20

// request is what a response needs of an AuthnRequest.
type request struct{ ID, RelayState string }

// readRequest is as strict as a real provider.
func (s *Sandbox) readRequest(r *http.Request, provider Provider) (request, error) {
	message, portal, err := s.readMessage(r, provider, "SAMLRequest")
	if err != nil {
		return request{}, err
	}
	for _, rule := range []string{
		".[@Version='2.0'][@ForceAuthn='true'][@Destination='" + s.EntityID(provider) + "/sso']",
		".[@AssertionConsumerServiceIndex='0'][@AttributeConsumingServiceIndex='0']",
		"Issuer[@Format='urn:oasis:names:tc:SAML:2.0:nameid-format:entity'][text()='" + portal.entityID + "']",
		"NameIDPolicy[@Format='urn:oasis:names:tc:SAML:2.0:nameid-format:transient']",
		"RequestedAuthnContext[@Comparison='minimum']/AuthnContextClassRef[text()='https://www.spid.gov.it/SpidL2']",
	} {
		if message.FindElement(rule) == nil {
			return request{}, fmt.Errorf("the request has nothing that matches %s", rule)
		}
	}
	return request{message.SelectAttrValue("ID", ""), r.FormValue("RelayState")}, nil
}

// readMessage returns a message that the portal signed, over either binding.
func (s *Sandbox) readMessage(r *http.Request, provider Provider, field string) (*etree.Element, service, error) {
	portal, err := s.service(r.Context(), provider)
	if err != nil {
		return nil, portal, err
	}
	text, err := base64.StdEncoding.DecodeString(r.FormValue(field))
	if err == nil && r.Method == http.MethodGet {
		text, err = io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(text)), maxMessage))
	}
	doc := etree.NewDocument()
	if err != nil || doc.ReadFromBytes(text) != nil || doc.Root() == nil {
		return nil, portal, errors.New("no readable " + field)
	}

	message := doc.Root()
	if r.Method == http.MethodGet {
		signed, _, _ := strings.Cut(r.URL.RawQuery, "&Signature=")
		signature, _ := base64.StdEncoding.DecodeString(r.FormValue("Signature")) // A broken one fails below.
		err = portal.cert.CheckSignature(x509.SHA256WithRSA, []byte(signed), signature)
	} else {
		trusted := &dsig.MemoryX509CertificateStore{Roots: []*x509.Certificate{portal.cert}}
		message, err = dsig.NewDefaultValidationContext(trusted).Validate(message)
	}
	if err == nil && message.FindElement("Issuer[@NameQualifier='"+portal.entityID+"']") == nil {
		err = errors.New("the issuer has no NameQualifier")
	}
	return message, portal, err
}
