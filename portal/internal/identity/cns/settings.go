package cns

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/cli"
	"pregresso/shared/mtls"
	"pregresso/shared/postgres"
)

// Settings turn on TS-CNS.
type Settings struct {
	Authorities string   `name:"cns-authorities" env:"PREGRESSO_CNS_AUTHORITIES" placeholder:"FILE|URL" help:"Who issues cards: a PEM file, or AgID's trusted list as a file or https URL. Turns TS-CNS on."`
	Signer      string   `name:"cns-authorities-signer" env:"PREGRESSO_CNS_AUTHORITIES_SIGNER" placeholder:"FILE" help:"PEM certificates, one of which must have signed the trusted list. Needed for a URL."`
	Policies    []string `name:"cns-policies" env:"PREGRESSO_CNS_POLICIES" default:"1.3.76.16.2.1" placeholder:"OID" help:"Certificate policies, of which a card must have one (${default})."`
	Listen      string   `name:"cns-listen" env:"PREGRESSO_CNS_LISTEN" placeholder:"HOST:PORT" help:"Address to bind for cards. It ends TLS itself: a proxy must pass the connection through."`
	URL         string   `name:"cns-url" env:"PREGRESSO_CNS_URL" placeholder:"URL" help:"The https address at which browsers reach that listener."`
	Cert        string   `name:"cns-tls-cert" env:"PREGRESSO_CNS_TLS_CERT" placeholder:"FILE" help:"That listener's PEM certificate chain, read again when it changes."`
	Key         string   `name:"cns-tls-key" env:"PREGRESSO_CNS_TLS_KEY" placeholder:"FILE" help:"That listener's PEM key."`
}

// Open returns nil when TS-CNS is off.
func (s *Settings) Open(ctx context.Context, db *postgres.DB) (*Cards, error) {
	switch {
	case s.Authorities == "" && s.Listen == "":
		return nil, nil
	case s.Authorities == "":
		return nil, cli.Missing("PREGRESSO_CNS_AUTHORITIES")
	case s.Listen == "":
		return nil, cli.Missing("PREGRESSO_CNS_LISTEN")
	case len(s.Policies) == 0:
		return nil, cli.Missing("PREGRESSO_CNS_POLICIES")
	}

	var options CardOptions
	var err error
	options.URL, err = url.Parse(strings.TrimSuffix(s.URL, "/"))
	if err != nil || options.URL.Host == "" || options.URL.String() != "https://"+options.URL.Host {
		return nil, cli.BadSetting("PREGRESSO_CNS_URL", errors.New("needs an https URL with no path"))
	}
	for _, text := range s.Policies {
		policy, err := x509.ParseOID(strings.TrimSpace(text))
		if err != nil {
			return nil, cli.BadSetting("PREGRESSO_CNS_POLICIES", fmt.Errorf("%q is not an object identifier", text))
		}
		options.Policies = append(options.Policies, policy)
	}
	cert, key := mtls.File{Setting: "PREGRESSO_CNS_TLS_CERT", Path: s.Cert}, mtls.File{Setting: "PREGRESSO_CNS_TLS_KEY", Path: s.Key}
	if options.Certificate, err = mtls.Renewing(cert, key); err != nil {
		return nil, err
	}
	if options.Authorities, err = trust.OpenSetting(ctx, db, "PREGRESSO_CNS_AUTHORITIES", s.Authorities, s.Signer, ReadAuthorities); err != nil {
		return nil, err
	}
	return NewCards(options), nil
}
