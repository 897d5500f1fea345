// Package identity establishes a person's fiscal code with SPID, CIE or TS-CNS. Whatever else a
// provider or a card says about them stays in here. The protocols are in the packages saml and cns
// below, and the pages in package signin.
//
// Every method takes the same three steps, and any portal instance can take any of them:
//
//	Begin   stores a login, tied to the browser, and says where to send the person.
//	Answer  checks the provider's response or the card, once, and gives a ticket.
//	Finish  trades the ticket for the fiscal code, once, in the browser that began.
//
// An answer arrives from another site or on another host, without the portal's cookies. That is why
// Finish is a step of its own, reached by a redirect.
package identity

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/url"

	"github.com/markbates/goth"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// Method is a kind of digital identity, as its routes spell it.
type Method string

// The methods.
const (
	SPID Method = "spid"
	CIE  Method = "cie"
	CNS  Method = "cns"
)

// Scheme is the protocol behind one method.
type Scheme interface {
	Method() Method
	// Providers are those that can be used now.
	Providers() goth.Providers
	// Expiries lists the certificates that it rests on.
	Expiries() []Expiry
	// Refresh reads its sources again.
	Refresh(context.Context) error
}

// Service runs sign-ins by the methods that are configured.
type Service struct {
	logins   logins
	register *Register
	schemes  []Scheme
}

// New makes a service. Pages show the schemes in this order.
func New(db *postgres.DB, ring secret.Ring, schemes ...Scheme) *Service {
	return &Service{logins{db, ring.For("sign-in logins")}, NewRegister(db, ring), schemes}
}

// Methods lists what is configured, in the order that pages show.
func (s *Service) Methods() []Method {
	var methods []Method
	for _, scheme := range s.schemes {
		methods = append(methods, scheme.Method())
	}
	return methods
}

// provider looks in a registry of our own: goth's is global, and ours follows the metadata.
func (s *Service) provider(method Method, name string) (goth.Provider, error) {
	var registry goth.Providers
	for _, scheme := range s.schemes {
		if scheme.Method() == method {
			registry = scheme.Providers()
		}
	}
	for _, provider := range registry {
		if provider.Name() == name || name == "" && len(registry) == 1 {
			return provider, nil
		}
	}
	if len(registry) == 0 {
		return nil, Refuse(Unavailable, "no provider is known")
	}
	return nil, Refuse(UnknownProvider, "no such provider")
}

// Start is a person's wish to sign in.
type Start struct {
	Method Method
	// Provider is an entity ID. It may be empty if the method has only one provider.
	Provider string
	Language string
	// Browser is a secret that only this browser can show again.
	Browser string
}

// Departure is where the browser goes next: by POST if there is a form, else by a redirect.
type Departure struct {
	URL  string
	Form url.Values
}

// Begin starts a login.
func (s *Service) Begin(ctx context.Context, start Start) (Departure, error) {
	provider, err := s.provider(start.Method, start.Provider)
	if err != nil {
		return Departure{}, err
	}
	state := rand.Text()
	begun, err := provider.BeginAuth(state)
	if err != nil {
		return Departure{}, fmt.Errorf("begin %s: %w", start.Method, err)
	}
	start.Provider = provider.Name()
	return begun.(*Session).Departure, s.logins.add(ctx, state, start, begun)
}

// Finish returns who signed in, and how.
func (s *Service) Finish(ctx context.Context, ticket, browser string) (ident.ID, Method, error) {
	login, err := s.logins.redeem(ctx, ticket)
	if err != nil {
		return "", "", err
	}
	if !login.begunIn(browser) {
		return "", "", Refuse(OtherBrowser, "the login began in another browser, or its cookie is gone")
	}
	provider, resumed, err := s.resume(login)
	if err != nil {
		return "", "", err
	}
	user, err := provider.FetchUser(resumed)
	return ident.ID(user.UserID), login.Method, err
}

func (s *Service) resume(login login) (goth.Provider, goth.Session, error) {
	if login.Expired {
		return nil, nil, Refuse(Stale, "the login has expired")
	}
	provider, err := s.provider(login.Method, login.Provider)
	if err != nil {
		return nil, nil, err
	}
	stored, err := s.logins.decrypt(login)
	if err != nil {
		return nil, nil, Refuse(Stale, "the login was stored under another secret")
	}
	resumed, err := provider.UnmarshalSession(stored)
	return provider, resumed, err
}
