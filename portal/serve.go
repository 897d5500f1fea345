package main

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"time"

	"golang.org/x/sync/errgroup"

	"pregresso/portal/internal/auth"
	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/monitor"
	"pregresso/portal/internal/web"
	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/metrics"
	"pregresso/shared/mtls"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

type serveCommand struct {
	Listen      string        `env:"PREGRESSO_LISTEN" placeholder:"HOST:PORT" help:"Address to bind."`
	PublicURL   string        `env:"PREGRESSO_PUBLIC_URL" placeholder:"URL" help:"The address that people use. http is accepted for loopback only."`
	TLSCert     string        `env:"PREGRESSO_TLS_CERT" placeholder:"FILE" help:"PEM certificate chain, read again when it changes. Leave it out behind a proxy that ends TLS."`
	TLSKey      string        `env:"PREGRESSO_TLS_KEY" placeholder:"FILE" help:"PEM key of that certificate."`
	Connections int           `name:"database-connections" env:"PREGRESSO_DATABASE_CONNECTIONS" default:"16" help:"Connections that this instance keeps to PostgreSQL."`
	Drain       time.Duration `env:"PREGRESSO_DRAIN" default:"0s" help:"How long to go on serving after SIGTERM, with /readyz failing, so that a load balancer can move on."`
	NoticeDir   string        `env:"PREGRESSO_NOTICE_DIR" placeholder:"DIR" help:"The legal notice, as it.txt, en.txt and so on. Unset, a text marked as a sample is shown."`

	web.Look      `group:"Pages"`
	web.Limits    `group:"Limits"`
	people.Source `group:"Live registry"`
	Identity      identitySettings `embed:""`
	Metrics       metrics.Settings `embed:""`

	gauges *metrics.Registry // Set by watch.
}

const statementTimeout = 5 * time.Second

func (c *serveCommand) Run(ctx context.Context, core *cli.Core) error {
	config, err := c.siteConfig(core)
	if err != nil {
		return err
	}
	c.warnOfDoubtfulSettings()
	var tlsConfig *tls.Config
	if c.TLSCert != "" || c.TLSKey != "" {
		if tlsConfig, err = mtls.Server(c.TLSCert, c.TLSKey); err != nil {
			return err
		}
	}
	config.DB, err = core.Open(ctx, postgres.Options{Connections: c.Connections, StatementTimeout: statementTimeout, ByKey: true})
	if err != nil {
		return err
	}
	defer config.DB.Close()
	reports, stopWatching, err := c.watch(ctx, core, &config)
	if err != nil {
		return err
	}
	defer stopWatching()

	site, err := web.New(config)
	if err != nil {
		return err
	}
	registry, err := c.Registry(site.DB, site.Ring)
	if err != nil {
		return err
	}
	runIdentity, err := c.mount(ctx, site, registry, reports)
	if err != nil {
		return err
	}
	config.DB.RequirePrimary()
	listener, err := net.Listen("tcp", c.Listen)
	if err != nil {
		return cli.BadSetting("PREGRESSO_LISTEN", err)
	}

	serving, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	context.AfterFunc(ctx, func() {
		site.Drain()
		time.AfterFunc(c.Drain, stop)
	})
	tasks, serving := errgroup.WithContext(serving)
	tasks.Go(func() error { return web.Serve(serving, listener, tlsConfig, site.Engine) })
	tasks.Go(func() error { return runIdentity(serving) })
	tasks.Go(func() error {
		keepHeartbeat(serving, site.DB, registry)
		return nil
	})
	slog.Info("serving", "listen", listener.Addr().String(), "url", config.PublicURL.String(), "version", cli.Version)
	return tasks.Wait()
}

// mount adds every area's pages. It returns the sign-in methods' work in the background.
func (c *serveCommand) mount(ctx context.Context, site *web.Site, registry people.Registry, reports *postgres.DB) (func(context.Context) error, error) {
	register := consent.NewRegister(site.DB, registry)
	notices, err := citizen.LoadNotices(c.NoticeDir, register)
	if err != nil {
		return nil, err
	}
	identity, err := c.Identity.open(ctx, site.DB, site.Ring, site.PublicURL)
	if err != nil {
		return nil, err
	}
	citizens := &citizen.Pages{Registry: registry, Register: register, Notices: notices, Methods: identity.offers()}
	citizens.OnLostReceipt = c.gauges.LostReceipts()
	c.gauges.ProviderCertificates(identity.ProviderEnds)
	publishReceiptKeys(ctx, site)
	citizens.Mount(site)
	guard := mountStaff(site, citizens)
	(&monitor.Pages{DB: reports, Guard: guard}).Mount(site)
	return identity.mount(site, auth.Config{Enter: guard.Arrive, Failed: guard.Failed})
}
