package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"regexp"
	"time"

	"golang.org/x/net/netutil"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/metrics"
	"pregresso/shared/mtls"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/gate"
)

type gateCommand struct {
	Listen   string `env:"PREGRESSO_GATE_LISTEN" placeholder:"HOST:PORT" help:"Address for the gate to bind."`
	TLSCert  string `name:"tls-cert" env:"PREGRESSO_TLS_CERT" placeholder:"FILE" help:"The gate's certificate chain, in PEM. It can be left out only on loopback, behind a proxy that ends TLS and checks the callers' certificates."`
	TLSKey   string `name:"tls-key" env:"PREGRESSO_TLS_KEY" placeholder:"FILE" help:"Its key, in PEM."`
	RegionCA string `name:"region-ca" env:"PREGRESSO_REGION_CA" placeholder:"FILE" help:"The authorities trusted for the gate's callers, in PEM. Whoever holds a client certificate from one of them can learn who opposed."`
	Quota    int32  `env:"PREGRESSO_GATE_QUOTA" default:"60000" help:"Requests a minute that one caller may send to one instance of the gate."`
	TimeZone string `env:"PREGRESSO_GATE_TIME_ZONE" default:"UTC" help:"The zone in which callers write XDS times, such as Europe/Rome."`

	XDSURL     string        `name:"xds-url" env:"PREGRESSO_GATE_XDS_URL" placeholder:"URL" help:"The address of the document registry that receives allowed XDS requests. Without it none succeeds."`
	XDSCA      string        `name:"xds-ca" env:"PREGRESSO_GATE_XDS_CA" placeholder:"FILE" help:"The authorities trusted for the document registry, in PEM. Those of the callers by default."`
	XDSTimeout time.Duration `name:"xds-timeout" env:"PREGRESSO_GATE_XDS_TIMEOUT" default:"30s" help:"How long to wait for the document registry's answer."`
	ClientCert string        `env:"PREGRESSO_CLIENT_CERT" placeholder:"FILE" help:"The certificate shown to the document registry, in PEM."`
	ClientKey  string        `env:"PREGRESSO_CLIENT_KEY" placeholder:"FILE" help:"Its key, in PEM."`

	Policy  gate.Policy      `embed:""`
	People  people.Source    `embed:""`
	Metrics metrics.Settings `embed:""`
}

func (c *gateCommand) Help() string {
	return "Serves POST /v1/checks, POST /xds/iti42, POST /consent and GET /status over mutual TLS, until SIGINT or SIGTERM. " +
		"It only reads the database and needs no secret. Run as many as you like."
}

func (c *gateCommand) Run(ctx context.Context, core *cli.Core) error {
	service, err := c.service()
	if err != nil {
		return err
	}
	config, err := c.serverTLS()
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{StatementTimeout: gate.RegisterTimeout, ByKey: true})
	if err != nil {
		return err
	}
	defer db.Close()
	registry, err := c.People.Registry(db, nil) // Keys serve only to check sign-in details.
	if err != nil {
		return err
	}
	db.RequirePrimary()
	service.Register = consent.NewRegister(db, registry)
	watch := metrics.New("gate")
	watch.Pool("main", db)
	watch.Database(db)
	watch.Certificate("PREGRESSO_TLS_CERT", c.TLSCert)
	watch.Certificate("PREGRESSO_CLIENT_CERT", c.ClientCert)
	watch.Certificate("PREGRESSO_REGISTRY_CERT", c.People.RegistryCert)
	stopMetrics, err := watch.Serve(ctx, c.Metrics)
	if err != nil {
		return err
	}
	defer stopMetrics()
	return c.serve(ctx, watch.Requests().Measure(service.Handler()), config)
}

var (
	errorCode    = regexp.MustCompile(`^[\w.:-]{0,64}$`)
	errErrorCode = errors.New("needs up to 64 letters, digits and the signs _ . : -")
)

// service is the gate as the settings describe it, still without its register.
func (c *gateCommand) service() (*gate.Gate, error) {
	zone, err := time.LoadLocation(c.TimeZone)
	switch {
	case err != nil:
		return nil, cli.BadSetting("PREGRESSO_GATE_TIME_ZONE", err)
	case c.Quota < 1:
		return nil, cli.BadSetting("PREGRESSO_GATE_QUOTA", errors.New("must be at least 1"))
	case c.XDSTimeout <= 0:
		return nil, cli.BadSetting("PREGRESSO_GATE_XDS_TIMEOUT", errors.New("must be above zero"))
	case !errorCode.MatchString(c.Policy.BlockedCode):
		return nil, cli.BadSetting("PREGRESSO_GATE_BLOCKED_CODE", errErrorCode)
	case !errorCode.MatchString(c.Policy.PendingCode):
		return nil, cli.BadSetting("PREGRESSO_GATE_PENDING_CODE", errErrorCode)
	case c.Policy.PendingRetry != 0 && c.Policy.PendingRetry < time.Second:
		return nil, cli.BadSetting("PREGRESSO_GATE_PENDING_RETRY", errors.New("must be 1s or more"))
	}
	service := &gate.Gate{Policy: c.Policy, Zone: zone, RequestsPerMinute: int(c.Quota), Log: slog.Default()}
	if c.XDSURL == "" {
		return service, nil
	}
	address, err := gate.ParseRegistryURL(c.XDSURL)
	if err != nil {
		return nil, cli.BadSetting("PREGRESSO_GATE_XDS_URL", err)
	}
	var config *tls.Config
	if address.Scheme == "https" {
		authorities := mtls.File{Setting: "PREGRESSO_GATE_XDS_CA", Path: c.XDSCA}
		if c.XDSCA == "" {
			authorities = c.callers()
		}
		config, err = mtls.Client(mtls.File{Setting: "PREGRESSO_CLIENT_CERT", Path: c.ClientCert},
			mtls.File{Setting: "PREGRESSO_CLIENT_KEY", Path: c.ClientKey}, authorities)
	}
	service.Registry = gate.NewRegistry(address, config, c.XDSTimeout)
	return service, err
}

func (c *gateCommand) callers() mtls.File {
	return mtls.File{Setting: "PREGRESSO_REGION_CA", Path: c.RegionCA}
}

// serverTLS is nil behind a proxy.
func (c *gateCommand) serverTLS() (*tls.Config, error) {
	if c.Listen == "" {
		return nil, cli.Missing("PREGRESSO_GATE_LISTEN")
	}
	host, _, err := net.SplitHostPort(c.Listen)
	switch {
	case err != nil:
		return nil, cli.BadSetting("PREGRESSO_GATE_LISTEN", err)
	case cmp.Or(c.TLSCert, c.TLSKey) != "":
		return mtls.MutualServer(c.TLSCert, c.TLSKey, c.callers())
	case !mtls.IsLoopback(host):
		return nil, cli.BadSetting("PREGRESSO_TLS_CERT", errors.New("not set, and without mutual TLS the gate listens on loopback only"))
	}
	slog.Warn("the gate serves plain HTTP: the proxy in front of it must check the callers' certificates")
	return nil, nil
}

// serve answers until ctx ends, and then finishes the requests under way.
func (c *gateCommand) serve(ctx context.Context, handler http.Handler, config *tls.Config) error {
	listener, err := net.Listen("tcp", c.Listen)
	if err != nil {
		return cli.BadSetting("PREGRESSO_GATE_LISTEN", err)
	}
	const maxConnections = 4096
	listener = netutil.LimitListener(listener, maxConnections)
	if config != nil {
		listener = tls.NewListener(listener, config)
	}
	const readTimeout = 30 * time.Second
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       readTimeout,
		WriteTimeout:      2*readTimeout + gate.RegisterTimeout + 2*c.XDSTimeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    16 << 10,
		ErrorLog:          slog.NewLogLogger(slog.Default().Handler(), slog.LevelWarn),
	}
	slog.Info("gate listening", "address", listener.Addr().String(), "forwards", c.XDSURL != "")
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), server.WriteTimeout)
	defer cancel()
	return server.Shutdown(grace)
}
