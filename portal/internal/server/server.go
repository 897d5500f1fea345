// Package server puts the portal together from its settings, and runs it. Each area's pages are added in mount.go.
package server

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"time"

	"golang.org/x/sync/errgroup"

	"pregresso/portal/internal/signin"
	"pregresso/portal/internal/web"
	"pregresso/shared/cli"
	"pregresso/shared/metrics"
	"pregresso/shared/mtls"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// Server is the settings of `portal serve`.
type Server struct {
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
	Identity      signin.Settings  `embed:""`
	Metrics       metrics.Settings `embed:""`

	gauges *metrics.Registry // Set by watch.
}

const statementTimeout = 5 * time.Second

// Serve returns once ctx has ended and the last request is answered.
func (s *Server) Serve(ctx context.Context, core *cli.Core) error {
	config, err := s.siteConfig(core)
	if err != nil {
		return err
	}
	s.warnOfDoubtfulSettings()
	var tlsConfig *tls.Config
	if s.TLSCert != "" || s.TLSKey != "" {
		if tlsConfig, err = mtls.Server(s.TLSCert, s.TLSKey); err != nil {
			return err
		}
	}
	config.DB, err = core.Open(ctx, postgres.Options{Connections: s.Connections, StatementTimeout: statementTimeout, ByKey: true})
	if err != nil {
		return err
	}
	defer config.DB.Close()
	if err := cli.RequirePortalAccount(ctx, config.DB); err != nil {
		return err
	}
	reports, stopWatching, err := s.watch(ctx, core, &config)
	if err != nil {
		return err
	}
	defer stopWatching()

	site, err := web.New(config)
	if err != nil {
		return err
	}
	registry, err := s.Registry(site.DB, site.Ring)
	if err != nil {
		return err
	}
	runIdentity, err := s.mount(ctx, site, registry, reports)
	if err != nil {
		return err
	}
	config.DB.RequirePrimary()
	listener, err := net.Listen("tcp", s.Listen)
	if err != nil {
		return cli.BadSetting("PREGRESSO_LISTEN", err)
	}

	serving, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	context.AfterFunc(ctx, func() {
		site.Drain()
		time.AfterFunc(s.Drain, stop)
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
