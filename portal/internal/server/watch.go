package server

import (
	"context"

	"pregresso/portal/internal/monitor"
	"pregresso/portal/internal/web"
	"pregresso/shared/cli"
	"pregresso/shared/metrics"
	"pregresso/shared/postgres"
)

// watch has a site counted and measured. It returns the report's own pool, and a function to call
// after the last request.
func (s *Server) watch(ctx context.Context, core *cli.Core, site *web.Config) (reports *postgres.DB, stop func(), err error) {
	if reports, err = core.OpenUnchecked(ctx, monitor.Pool); err != nil {
		return nil, nil, err
	}
	registry := metrics.New("portal")
	s.gauges = registry
	registry.Pool("main", site.DB)
	registry.Pool("reports", reports)
	registry.Database(site.DB)
	registry.Certificate("PREGRESSO_TLS_CERT", s.TLSCert)
	registry.Certificate("PREGRESSO_SAML_CERT", s.Identity.SAML.Cert)
	registry.Certificate("PREGRESSO_CNS_TLS_CERT", s.Identity.Cards.Cert)
	registry.Certificate("PREGRESSO_REGISTRY_CERT", s.RegistryCert)
	watcher := monitor.NewWatcher(reports, registry)
	site.CountUse = watcher.CountUse
	site.Observe, site.Middleware = watcher.Observe, append(site.Middleware, watcher.Measure)

	stopMetrics, err := registry.Serve(ctx, s.Metrics)
	if err != nil {
		_ = reports.Close()
		return nil, nil, err
	}
	stopWatcher := watcher.Start()
	return reports, func() {
		stopWatcher()
		stopMetrics()
		_ = reports.Close()
	}, nil
}
