// Package saml is SPID and CIE: our metadata and requests, and the checks on a provider's response.
package saml

import (
	"crypto/x509"
	"fmt"
	"math/rand/v2"
	"net/url"
	"time"

	crewjam "github.com/crewjam/saml"
	"github.com/markbates/goth"
	dsig "github.com/russellhaering/goxmldsig"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
)

// Registration is what the portal declares to AgID and to the Ministry of the Interior.
type Registration struct {
	Credential Credential
	// Upcoming certificates are published ahead of a change of key.
	Upcoming  []*x509.Certificate
	PublicURL *url.URL
	Website   string
	Email     string
	Phone     string
	// Municipality is the cadastral code of the body's seat, for CIE.
	Municipality string
}

// Federation is SPID or CIE: our place in it, and its identity providers.
type Federation struct {
	method       identity.Method
	registration Registration
	directories  []*trust.Feed[Directory]
	metadata     []byte
}

// NewFederation signs our metadata. Of two directories that list one provider, the later counts.
func NewFederation(method identity.Method, registration Registration, directories []*trust.Feed[Directory]) (*Federation, error) {
	f := &Federation{method: method, registration: registration, directories: directories}
	var err error
	if f.metadata, err = f.signMetadata(); err != nil {
		return nil, fmt.Errorf("sign the %s metadata: %w", method, err)
	}
	return f, nil
}

// Metadata is our signed metadata. The same settings always give the same bytes.
func (f *Federation) Metadata() []byte { return f.metadata }

// Choice is an identity provider as a page offers it.
type Choice struct {
	EntityID string
	Name     string
}

// Choices lists the identity providers in a new random order, as AgID requires.
func (f *Federation) Choices() []Choice {
	var choices []Choice
	for _, idp := range f.current() {
		choices = append(choices, Choice{idp.entity.EntityID, idp.name})
	}
	rand.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	return choices
}

// current leaves out providers whose metadata is past its validUntil.
func (f *Federation) current() map[string]identityProvider {
	all := map[string]identityProvider{}
	for _, feed := range f.directories {
		for _, idp := range feed.Current() {
			if idp.validUntil.IsZero() || time.Now().Before(idp.validUntil) {
				all[idp.entity.EntityID] = idp
			}
		}
	}
	return all
}

// Providers are the identity providers, by entity ID.
func (f *Federation) Providers() goth.Providers {
	registry := goth.Providers{}
	for entityID, idp := range f.current() {
		registry[entityID] = &samlProvider{identity.Named{ID: entityID}, f, idp}
	}
	return registry
}

func (f *Federation) endpoint(name string) *url.URL {
	return f.registration.PublicURL.JoinPath("auth", string(f.method), name)
}

// serviceProvider is crewjam/saml, set up to talk to one identity provider.
func (f *Federation) serviceProvider(idp identityProvider) *crewjam.ServiceProvider {
	own := f.registration.Credential
	return &crewjam.ServiceProvider{
		EntityID: own.body.EntityID, Key: own.key, Certificate: own.cert,
		AcsURL: *f.endpoint("acs"), SloURL: *f.endpoint("logout"),
		IDPMetadata:             idp.entity,
		SignatureMethod:         dsig.RSASHA256SignatureMethod,
		SignatureVerifier:       &verifier{trusted: idp.certs},
		IgnoreCertificateExpiry: true,
		RejectSHA1Signatures:    true,
	}
}
