package people

import (
	"context"
	"errors"
	"net/url"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/mtls"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// Mode is the one setting that chooses between the imported file and a live registry.
type Mode struct {
	RegistryURL string `env:"PREGRESSO_REGISTRY_URL" placeholder:"URL" help:"The https address of a live registry of people. When set, it is asked in place of the imported file, and no people can be imported."`
}

// IsLive reports whether a live registry is set.
func (m Mode) IsLive() bool { return m.RegistryURL != "" }

// Source is the settings that choose the registry. Embed it in each kong command that looks people up.
type Source struct {
	Mode
	RegistryCert    string        `env:"PREGRESSO_REGISTRY_CERT" placeholder:"FILE" help:"PEM certificate shown to the live registry."`
	RegistryKey     string        `env:"PREGRESSO_REGISTRY_KEY" placeholder:"FILE" help:"PEM key of that certificate."`
	RegistryCA      string        `env:"PREGRESSO_REGISTRY_CA" placeholder:"FILE" help:"PEM authorities trusted for the live registry's server. By default, the system's."`
	RegistryTimeout time.Duration `env:"PREGRESSO_REGISTRY_TIMEOUT" default:"4s" help:"The longest wait for one answer of the live registry, up to 1m."`
}

// Registry gives the registry that the settings choose. It does not call a live one, so that a
// program can start while that is down. It fails if the database records another registry, and db
// stops working if one is recorded later. A program with no ring only reads, and records nothing.
func (s Source) Registry(db *postgres.DB, ring secret.Ring) (Registry, error) {
	registry, err := s.open(db, ring)
	if err != nil || db == nil {
		return registry, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	return registry, db.Require(ctx, "registry "+s.address(), func(ctx context.Context, q postgres.Querier) error {
		return s.agree(ctx, q, ring != nil)
	})
}

const urlSetting = "PREGRESSO_REGISTRY_URL"

func parseAddress(text string) (*url.URL, error) {
	address, err := url.Parse(text)
	if err != nil || address.Scheme != "https" || address.Hostname() == "" || address.User != nil || address.RawQuery+address.Fragment != "" {
		return nil, errors.New("not an address of the form https://host/path")
	}
	return address, nil
}

func (s Source) open(db *postgres.DB, ring secret.Ring) (Registry, error) {
	if !s.IsLive() {
		if s.RegistryCert+s.RegistryKey+s.RegistryCA != "" {
			// The table would be empty, and everyone would seem to have no cover.
			return nil, cli.BadSetting(urlSetting, errors.New("not set, though other settings of the live registry are"))
		}
		return NewTable(db, ring), nil
	}
	address, err := parseAddress(s.RegistryURL)
	if err != nil {
		return nil, cli.BadSetting(urlSetting, err)
	}
	if s.RegistryTimeout <= 0 || s.RegistryTimeout > time.Minute {
		return nil, cli.BadSetting("PREGRESSO_REGISTRY_TIMEOUT", errors.New("must be more than 0 and at most 1m"))
	}
	config, err := mtls.Client(
		mtls.File{Setting: "PREGRESSO_REGISTRY_CERT", Path: s.RegistryCert},
		mtls.File{Setting: "PREGRESSO_REGISTRY_KEY", Path: s.RegistryKey},
		mtls.File{Setting: "PREGRESSO_REGISTRY_CA", Path: s.RegistryCA})
	if err != nil {
		return nil, err
	}
	return Remembering(db, NewLive(address, config, s.RegistryTimeout)), nil
}
