package metrics

import (
	"cmp"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// Requests measures an HTTP server.
type Requests struct {
	// Shed counts the requests turned away because too many were under way.
	Shed prometheus.Counter

	total    *prometheus.CounterVec
	duration *prometheus.HistogramVec
	inFlight prometheus.Gauge
}

// Requests adds the metrics of the process's HTTP server.
func (r *Registry) Requests() *Requests {
	return &Requests{
		Shed: r.factory.NewCounter(prometheus.CounterOpts{
			Name: "pregresso_http_requests_shed_total", Help: "Requests turned away because too many were under way.",
		}),
		total: r.factory.NewCounterVec(prometheus.CounterOpts{
			Name: "pregresso_http_requests_total", Help: "Requests answered, by route pattern.",
		}, []string{"route", "method", "status"}),
		duration: r.factory.NewHistogramVec(prometheus.HistogramOpts{
			Name: "pregresso_http_request_duration_seconds", Help: "Time taken to answer, by route pattern.",
			Buckets: append([]float64{.001, .0025}, prometheus.DefBuckets...),
		}, []string{"route"}),
		inFlight: r.factory.NewGauge(prometheus.GaugeOpts{
			Name: "pregresso_http_requests_in_flight", Help: "Requests under way.",
		}),
	}
}

// Begin times a request. Give end the route's pattern, never the path, which the caller chose.
func (m *Requests) Begin(method string) (end func(pattern string, status int)) {
	if method != http.MethodGet && method != http.MethodHead && method != http.MethodPost {
		method = "other"
	}
	start := time.Now()
	m.inFlight.Inc()
	return func(pattern string, status int) {
		m.inFlight.Dec()
		route := cmp.Or(pattern, "unmatched")
		m.total.WithLabelValues(route, method, strconv.Itoa(status)).Inc()
		m.duration.WithLabelValues(route).Observe(time.Since(start).Seconds())
	}
}

// Measure wraps an [http.ServeMux], or a handler that passes its request to one uncopied.
func (m *Requests) Measure(routes http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		end, status := m.Begin(r.Method), http.StatusInternalServerError // Stands after a panic.
		defer func() { end(r.Pattern, status) }()
		answer := &StatusWriter{ResponseWriter: w, Status: http.StatusOK}
		routes.ServeHTTP(answer, r)
		status = cmp.Or(answer.countedAs, answer.Status)
	})
}

// StatusWriter notes the status that a handler answers with.
type StatusWriter struct {
	http.ResponseWriter
	Status int

	countedAs int
}

// WriteHeader implements [http.ResponseWriter].
func (w *StatusWriter) WriteHeader(status int) {
	w.Status = status
	w.ResponseWriter.WriteHeader(status)
}

// Unwrap serves [http.ResponseController].
func (w *StatusWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// CountAs has a measured answer counted under the status that it means, where a protocol makes it
// carry another. Alerts then need no exceptions.
func CountAs(w http.ResponseWriter, status int) {
	if answer, ok := w.(*StatusWriter); ok {
		answer.countedAs = status
		CountAs(answer.ResponseWriter, status)
	}
}
