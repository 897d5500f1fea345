package main

import (
	"crypto/ed25519"
	"crypto/tls"
	"errors"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/mtls"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

// regionFilter narrows a command to one region.
type regionFilter struct {
	Region *string `placeholder:"CODE" help:"Only this region, by its code or name."`
}

// regions is the one chosen, or all.
func (f regionFilter) regions() ([]ident.Region, error) {
	if f.Region == nil {
		return ident.Regions(), nil
	}
	region, err := ident.ParseRegion(*f.Region)
	if err != nil {
		return nil, cli.BadSetting("--region", err)
	}
	return []ident.Region{region}, nil
}

// clientSettings are for the commands that call the regions.
type clientSettings struct {
	ClientCert string `env:"PREGRESSO_CLIENT_CERT" placeholder:"FILE" help:"PEM certificate shown to the regions. A renewed one needs no restart."`
	ClientKey  string `env:"PREGRESSO_CLIENT_KEY" placeholder:"FILE" help:"Its PEM key."`
	RegionCA   string `env:"PREGRESSO_REGION_CA" name:"region-ca" placeholder:"FILE" help:"PEM file of the authorities trusted for the regions' servers."`
}

func (s clientSettings) tls() (*tls.Config, error) {
	authorities := mtls.File{Setting: "PREGRESSO_REGION_CA", Path: s.RegionCA}
	config, err := mtls.Client(
		mtls.File{Setting: "PREGRESSO_CLIENT_CERT", Path: s.ClientCert},
		mtls.File{Setting: "PREGRESSO_CLIENT_KEY", Path: s.ClientKey}, authorities)
	if err == nil && s.RegionCA == "" {
		return nil, cli.Missing(authorities.Setting) // Trusting every public authority must be a choice.
	}
	return config, err
}

// signingSettings are for the commands that need the block list's key.
type signingSettings struct {
	SigningKey string `env:"PREGRESSO_SIGNING_KEY" placeholder:"KEY" help:"The block list's own key, so that the portal cannot sign: 64 or more hex digits, or an Ed25519 key in PEM. Derived from the secret when unset."`
}

func (s signingSettings) key(core *cli.Core) (ed25519.PrivateKey, error) {
	if s.SigningKey == "" {
		ring, err := core.Ring()
		if err != nil {
			return nil, err
		}
		return blocklist.DeriveKey(ring), nil
	}
	key, err := blocklist.ParseKey(s.SigningKey)
	if err != nil {
		return nil, cli.BadSetting("PREGRESSO_SIGNING_KEY", err)
	}
	return key, nil
}

// publishSettings are for the commands that publish.
type publishSettings struct {
	signingSettings
	BlocklistDir  string `env:"PREGRESSO_BLOCKLIST_DIR" placeholder:"DIR" help:"Write each version of the block list here; DIR/latest is the newest. Unset, only 'blocklist export' writes files."`
	BlocklistKeep uint   `env:"PREGRESSO_BLOCKLIST_KEEP" default:"10" help:"How many versions stay in that folder; 0 keeps all."`
}

func (s publishSettings) shelf() blocklist.Shelf {
	return blocklist.Shelf{Dir: s.BlocklistDir, Keep: int(s.BlocklistKeep)}
}

// idleTimeout is how long a frozen worker keeps its locks. A seal's transaction waits while a live
// registry answers several calls.
func (s workSettings) idleTimeout() time.Duration {
	if s.IsLive() {
		return time.Minute + 10*min(max(s.RegistryTimeout, 0), time.Minute)
	}
	return time.Minute
}

func checkPolicy(p notify.Policy) error {
	switch {
	case p.RetryDelay <= 0:
		return cli.BadSetting("PREGRESSO_RETRY_DELAY", errors.New("must be more than 0"))
	case p.MaxRetryDelay < p.RetryDelay:
		return cli.BadSetting("PREGRESSO_MAX_RETRY_DELAY", errors.New("must not be less than PREGRESSO_RETRY_DELAY"))
	case p.MaxRefusals < 1:
		return cli.BadSetting("PREGRESSO_MAX_REFUSALS", errors.New("must be 1 or more"))
	case p.Lease < 3*time.Second:
		return cli.BadSetting("PREGRESSO_LEASE", errors.New("must be 3s or more"))
	}
	return nil
}
