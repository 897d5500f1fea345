package signin

import (
	"context"
	"errors"
	"net"
	"net/url"
	"time"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/cns"
	"pregresso/portal/internal/identity/saml"
	"pregresso/portal/internal/web"
	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// Settings turn on SPID, CIE and TS-CNS. Each is off until its metadata or authorities are set.
type Settings struct {
	SAML    saml.Settings `embed:"" group:"SPID and CIE"`
	Cards   cns.Settings  `embed:"" group:"TS-CNS"`
	Refresh time.Duration `name:"identity-refresh" env:"PREGRESSO_IDENTITY_REFRESH" default:"6h" group:"SPID and CIE" help:"How often the providers' metadata and the card authorities are read again."`
	Limit   int           `name:"sign-in-limit" env:"PREGRESSO_SIGN_IN_LIMIT" default:"600" group:"SPID and CIE" help:"Sign-ins that one address, or IPv6 /64, may start in a minute, and refused SAML answers that it may send in an hour, at each instance. 0 is no limit."`
}

// Pages is sign-in with the methods that the settings turn on.
type Pages struct {
	*identity.Service
	Logos Logos

	settings    *Settings
	federations map[identity.Method]*saml.Federation
	cards       *cns.Cards
}

// Open checks the settings, and reads the documents that they name.
func (s *Settings) Open(ctx context.Context, db *postgres.DB, ring secret.Ring, publicURL *url.URL) (*Pages, error) {
	if s.Refresh < time.Second {
		return nil, cli.BadSetting("PREGRESSO_IDENTITY_REFRESH", errors.New("must be a second or more"))
	}
	if err := cli.AtLeast("PREGRESSO_SIGN_IN_LIMIT", s.Limit, 0); err != nil {
		return nil, err
	}
	federations, err := s.SAML.Open(ctx, db, publicURL)
	if err != nil {
		return nil, err
	}
	logos, err := readLogos(s.SAML.SPIDLogos)
	if err != nil {
		return nil, err
	}
	cards, err := s.Cards.Open(ctx, db)
	if err != nil {
		return nil, err
	}
	pages := &Pages{Logos: logos, settings: s, federations: map[identity.Method]*saml.Federation{}, cards: cards}
	var schemes []identity.Scheme
	for _, federation := range federations {
		pages.federations[federation.Method()] = federation
		schemes = append(schemes, federation)
	}
	if cards != nil {
		schemes = append(schemes, cards)
	}
	pages.Service = identity.New(db, ring, schemes...)
	return pages, nil
}

// ProviderEnds reports when each SPID and CIE provider's latest certificate ends.
func (p *Pages) ProviderEnds(report func(method, entityID string, end time.Time)) {
	for _, federation := range p.federations {
		federation.ProviderEnds(report)
	}
}

// Mount adds the routes, and binds the listener for cards. Run then does the background work until its context ends.
func (p *Pages) Mount(site *web.Site, hooks Hooks) (run func(context.Context) error, err error) {
	p.route(site, hooks)

	var listener net.Listener
	if p.cards != nil {
		if listener, err = net.Listen("tcp", p.settings.Cards.Listen); err != nil {
			return nil, cli.BadSetting("PREGRESSO_CNS_LISTEN", err)
		}
	}
	return func(ctx context.Context) error {
		go p.Maintain(ctx, p.settings.Refresh)
		if listener == nil {
			return nil
		}
		return serveCards(ctx, listener, p.cards.TLSConfig(), site, p.Service)
	}, nil
}
