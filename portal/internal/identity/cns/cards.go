// Package cns is TS-CNS: sign-in with the certificate on a smart card, its issuers, and its revocation.
package cns

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/markbates/goth"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/ident"
)

const (
	// CardPath is where the listener for cards asks for one.
	CardPath = "/auth/cns/card"

	// maxAuthorityNames keeps our request for a certificate within what browsers and TLS itself accept.
	maxAuthorityNames = 30 << 10
)

// CardOptions set up TS-CNS.
type CardOptions struct {
	// URL and Certificate are those of the listener for cards.
	URL         *url.URL
	Certificate func() *tls.Certificate
	Authorities *trust.Feed[Authorities]
	// Policies are those of which a card needs one. The same authorities issue other certificates too.
	Policies []x509.OID
}

// Cards is TS-CNS as a [goth.Provider].
type Cards struct {
	identity.Named
	options     CardOptions
	revocations revocations
}

// NewCards makes the provider.
func NewCards(options CardOptions) *Cards {
	return &Cards{Named: identity.Named{ID: string(identity.CNS)}, options: options}
}

// Providers is empty until the authorities are known.
func (c *Cards) Providers() goth.Providers {
	if len(c.options.Authorities.Current()) == 0 {
		return nil
	}
	return goth.Providers{c.Name(): c}
}

// BeginAuth sends the browser to the listener for cards.
func (c *Cards) BeginAuth(state string) (goth.Session, error) {
	location := c.options.URL.JoinPath(CardPath)
	location.RawQuery = url.Values{"state": {state}}.Encode()
	return &identity.Session{Departure: identity.Departure{URL: location.String()}}, nil
}

// TLSConfig is for the listener for cards. It asks for a certificate but lets any handshake
// through, so that a missing or wrong card gets a page and not the browser's error.
func (c *Cards) TLSConfig() *tls.Config {
	config := &tls.Config{
		// TLS 1.3 needs RSA-PSS, which many cards cannot do.
		MinVersion: tls.VersionTLS12, MaxVersion: tls.VersionTLS12,
		GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return c.options.Certificate(), nil },
		ClientAuth:     tls.RequestClientCert,
		// A resumed session would sign in whoever sits down next, with the card long gone.
		SessionTicketsDisabled: true,
	}
	listening := config.Clone()
	listening.GetConfigForClient = func(*tls.ClientHelloInfo) (*tls.Config, error) {
		current, size := config.Clone(), 0
		authorities := c.options.Authorities.Current()
		for _, authority := range authorities {
			size += 2 + len(authority.RawSubject)
		}
		if size <= maxAuthorityNames { // Their names let the browser offer the right certificate.
			current.ClientCAs = pool(authorities)
		}
		return current, nil
	}
	return listening
}

// Authenticate checks the card that the browser showed.
func (c *Cards) Authenticate(_ *identity.Session, params goth.Params) (ident.ID, error) {
	shown, err := trust.ParseCertificates([]byte(params.Get(identity.ChainParam)))
	if err != nil {
		return "", identity.Refuse(identity.NoCard, "the browser showed no certificate")
	}
	card := shown[0]
	chains, err := card.Verify(x509.VerifyOptions{
		Roots: pool(c.options.Authorities.Current()), Intermediates: pool(shown[1:]),
		KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	})
	if invalid, ok := errors.AsType[x509.CertificateInvalidError](err); ok && invalid.Reason == x509.Expired {
		return "", identity.Refuse(identity.CardExpired, "the certificate is not valid today")
	}
	allowed := func(policy x509.OID) bool { return slices.ContainsFunc(c.options.Policies, policy.Equal) }
	switch {
	case err != nil && slices.ContainsFunc(shown, signedWithSHA1):
		return "", identity.Refuse(identity.CardSHA1, "the certificate is signed with SHA-1, which can be forged")
	case err != nil:
		return "", identity.Refuse(identity.CardUnknown, "no trusted authority issued the certificate for signing in")
	case !slices.Contains(card.ExtKeyUsage, x509.ExtKeyUsageClientAuth): // Verify passes one that names no use.
		return "", identity.Refuse(identity.CardUnknown, "the certificate is not for signing in")
	case !slices.ContainsFunc(card.Policies, allowed):
		return "", identity.Refuse(identity.CardUnknown, "the certificate has no accepted policy")
	}

	// The name is "<fiscal code>/<card id>.<hash>", and the hash can hold more slashes.
	code, _, found := strings.Cut(card.Subject.CommonName, "/")
	id, err := ident.ParseFiscalCode(code)
	if !found || err != nil {
		return "", identity.Refuse(identity.CardUnknown, "the certificate names no fiscal code")
	}
	shortest := slices.MinFunc(chains, func(a, b []*x509.Certificate) int { return len(a) - len(b) })
	if err := c.revocations.check(shortest); err != nil {
		return "", err
	}
	return id, nil
}

// signedWithSHA1 finds what Go's check of a chain refuses without saying why.
func signedWithSHA1(cert *x509.Certificate) bool {
	selfSigned := slices.Equal(cert.RawIssuer, cert.RawSubject) // A root's own signature is never checked.
	return !selfSigned && (cert.SignatureAlgorithm == x509.SHA1WithRSA || cert.SignatureAlgorithm == x509.ECDSAWithSHA1)
}
