package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// LostReceipts adds the count of checks that met a true signature whose decision is not in the
// register. It starts at zero, so that the first one shows as an increase.
func (r *Registry) LostReceipts() (count func()) {
	return r.factory.NewCounter(prometheus.CounterOpts{
		Name: "pregresso_receipts_lost_total", Help: "Checks of a signed receipt whose decision is not in the register.",
	}).Inc
}

// ProviderCertificates reports when each identity provider's latest certificate ends. The list is
// asked for at each scrape, as it follows the federations' metadata.
func (r *Registry) ProviderCertificates(list func(report func(method, provider string, end time.Time))) {
	desc := prometheus.NewDesc("pregresso_provider_certificate_expiry_timestamp_seconds",
		"When an identity provider's latest signing certificate expires.", []string{"method", "provider"}, nil)
	r.MustRegister(prometheus.CollectorFunc(func(out chan<- prometheus.Metric) {
		list(func(method, provider string, end time.Time) {
			out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(end.Unix()), method, provider)
		})
	}))
}
