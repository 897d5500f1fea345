package main

import (
	"context"
	"crypto/x509"
	"errors"
	"net"
	"net/url"
	"time"

	"pregresso/portal/internal/auth"
	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/signin"
	"pregresso/portal/internal/web"
	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// identitySettings turn on SPID, CIE and TS-CNS. Each is off until its metadata or authorities are set.
type identitySettings struct {
	SAML    samlSettings  `embed:"" group:"SPID and CIE"`
	Cards   cardSettings  `embed:"" group:"TS-CNS"`
	Refresh time.Duration `name:"identity-refresh" env:"PREGRESSO_IDENTITY_REFRESH" default:"6h" group:"SPID and CIE" help:"How often the providers' metadata and the card authorities are read again."`
	Limit   int           `name:"sign-in-limit" env:"PREGRESSO_SIGN_IN_LIMIT" default:"600" group:"SPID and CIE" help:"Sign-ins that one address, or IPv6 /64, may start in a minute, and refused SAML answers that it may send in an hour, at each instance. 0 is no limit."`
}

// identity is sign-in with the methods that the settings turn on.
type identity struct {
	*signin.Service
	settings *identitySettings
	logos    auth.Logos
	cards    *signin.Cards
}

func (s *identitySettings) open(ctx context.Context, db *postgres.DB, ring secret.Ring, publicURL *url.URL) (*identity, error) {
	if s.Refresh < time.Second {
		return nil, cli.BadSetting("PREGRESSO_IDENTITY_REFRESH", errors.New("must be a second or more"))
	}
	if err := atLeast("PREGRESSO_SIGN_IN_LIMIT", s.Limit, 0); err != nil {
		return nil, err
	}
	federations, err := s.SAML.open(ctx, db, publicURL)
	if err != nil {
		return nil, err
	}
	logos, err := s.SAML.logos()
	if err != nil {
		return nil, err
	}
	cards, err := s.Cards.open(ctx, db)
	if err != nil {
		return nil, err
	}
	return &identity{signin.New(db, ring, federations, cards), s, logos, cards}, nil
}

// offers are the methods as the start page lists them.
func (i *identity) offers() []citizen.Method {
	var offers []citizen.Method
	for _, method := range i.Methods() {
		offers = append(offers, citizen.Method{
			Route: auth.Route(method), Label: auth.Label(method), Button: i.logos.Button(method), Icon: i.logos.Icon(method),
		})
	}
	return offers
}

// mount adds the routes, and binds the listener for cards. Run then does the background work until its context ends.
func (i *identity) mount(site *web.Site, config auth.Config) (run func(context.Context) error, err error) {
	config.Service, config.Logos, config.Limit = i.Service, i.logos, i.settings.Limit
	auth.Mount(site, config)

	var listener net.Listener
	if i.cards != nil {
		if listener, err = net.Listen("tcp", i.settings.Cards.Listen); err != nil {
			return nil, cli.BadSetting("PREGRESSO_CNS_LISTEN", err)
		}
	}
	return func(ctx context.Context) error {
		go i.Maintain(ctx, i.settings.Refresh)
		if listener == nil {
			return nil
		}
		return auth.ServeCards(ctx, listener, i.cards.TLSConfig(), site, i.Service)
	}, nil
}

// openFeed reads the document that a setting names. Its signers are in the setting of that name with _SIGNER added.
func openFeed[T any](ctx context.Context, db *postgres.DB, setting, location, signerFile string, read func([]byte, []*x509.Certificate) (T, error)) (*signin.Feed[T], error) {
	signers, err := readCertificates(setting+"_SIGNER", signerFile, signin.ParseSigners)
	if err != nil {
		return nil, err
	}
	feed, err := signin.OpenFeed(ctx, db, signin.Source{Location: location, Signers: signers}, read)
	if errors.Is(err, signin.ErrNoSigner) {
		setting += "_SIGNER"
	}
	if err != nil {
		return nil, cli.BadSetting(setting, err)
	}
	return feed, nil
}

// readCertificates returns none for a setting that is not set.
func readCertificates(setting, path string, parse func([]byte) ([]*x509.Certificate, error)) ([]*x509.Certificate, error) {
	if path == "" {
		return nil, nil
	}
	text, err := cli.ReadFile(setting, path)
	if err != nil {
		return nil, err
	}
	certs, err := parse(text)
	if err != nil {
		return nil, cli.BadSetting(setting, err)
	}
	return certs, nil
}
