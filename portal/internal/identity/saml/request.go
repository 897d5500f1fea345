package saml

import (
	"crypto/rand"
	"encoding/base64"
	"net/url"
	"time"

	crewjam "github.com/crewjam/saml"
	"github.com/markbates/goth"

	"pregresso/portal/internal/identity"
)

const (
	entityFormat = "urn:oasis:names:tc:SAML:2.0:nameid-format:entity"

	// Two factors, and two factors of which one is a device. CIE names its levels as SPID does.
	level2 = "https://www.spid.gov.it/SpidL2"
	level3 = "https://www.spid.gov.it/SpidL3"
)

// samlProvider is one identity provider of SPID or CIE, as a [goth.Provider].
type samlProvider struct {
	identity.Named
	federation *Federation
	idp        identityProvider
}

// BeginAuth makes a signed AuthnRequest, which carries state as its RelayState.
func (p *samlProvider) BeginAuth(state string) (goth.Session, error) {
	sp := p.federation.serviceProvider(p.idp)
	request := &crewjam.AuthnRequest{
		ID: "_" + rand.Text(), Version: "2.0", IssueInstant: time.Now().UTC().Truncate(time.Second),
		Destination:                   p.idp.signOn.Location,
		Issuer:                        p.federation.issuer(),
		ForceAuthn:                    new(true),
		AssertionConsumerServiceIndex: "0", AttributeConsumingServiceIndex: "0",
		NameIDPolicy:          &crewjam.NameIDPolicy{Format: new(string(crewjam.TransientNameIDFormat))},
		RequestedAuthnContext: &crewjam.RequestedAuthnContext{Comparison: "minimum", AuthnContextClassRefs: []string{level2}},
	}
	byPost := p.idp.signOn.Binding == crewjam.HTTPPostBinding
	if byPost {
		if err := sp.SignAuthnRequest(request); err != nil {
			return nil, err
		}
	}
	text, err := writeXML(request.Element())
	if err != nil {
		return nil, err
	}

	begun := &identity.Session{RequestID: request.ID, RequestedAt: request.IssueInstant, Request: string(text)}
	if byPost {
		begun.Departure = post(request.Destination, "SAMLRequest", text, state)
		return begun, nil
	}
	signed, err := request.Redirect(state, sp) // This binding signs the URL.
	if err != nil {
		return nil, err
	}
	begun.Departure.URL = signed.String()
	return begun, nil
}

func (f *Federation) issuer() *crewjam.Issuer {
	entityID := f.registration.Credential.body.EntityID
	return &crewjam.Issuer{Format: entityFormat, NameQualifier: entityID, Value: entityID}
}

func post(location, field string, message []byte, state string) identity.Departure {
	form := url.Values{field: {base64.StdEncoding.EncodeToString(message)}}
	if state != "" {
		form.Set("RelayState", state)
	}
	return identity.Departure{URL: location, Form: form}
}
