package metrics_test

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pregresso/shared/metrics"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/program"
)

// serve starts the listener, and returns a function that scrapes it and expects each of lines.
func serve(t *testing.T, registry *metrics.Registry) func(lines ...string) string {
	t.Helper()
	address := program.FreeAddress()
	stop, err := registry.Serve(t.Context(), metrics.Settings{MetricsListen: address})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	return func(lines ...string) string {
		t.Helper()
		answer, err := http.Get("http://" + address + "/metrics")
		if err != nil {
			t.Fatal(err)
		}
		defer answer.Body.Close()
		body, _ := io.ReadAll(answer.Body)
		for _, line := range lines {
			if !strings.Contains(string(body), "\n"+line+"\n") {
				t.Errorf("the scrape lacks %s", line)
			}
		}
		return string(body)
	}
}

func TestRequestsAreLabelledByPatternAndNeverByWhatTheCallerChose(t *testing.T) {
	registry := metrics.New("test")
	routes := http.NewServeMux()
	routes.HandleFunc("/people/{id}", func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	measured := registry.Requests().Measure(routes)
	for _, request := range [][2]string{{"GET", "/people/TSTONE"}, {"GET", "/people/TSTTWO"}, {"TSTTHREE", "/TSTFOUR"}} {
		measured.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(request[0], request[1], nil))
	}

	body := serve(t, registry)(
		`pregresso_http_requests_total{method="GET",route="/people/{id}",status="403"} 2`,
		`pregresso_http_requests_total{method="other",route="unmatched",status="404"} 1`,
		`pregresso_http_request_duration_seconds_count{route="/people/{id}"} 2`,
		`pregresso_http_requests_in_flight 0`)
	if strings.Contains(body, "TST") {
		t.Error("a caller's text became a label")
	}
}

func TestOnlyASuccessMovesAJobsLastSuccess(t *testing.T) {
	const never = `pregresso_job_last_success_timestamp_seconds{job_name="pass"} 0`
	registry := metrics.New("test")
	result := errors.New("failed")
	run, scrape := registry.Job("pass", func(context.Context) error { return result }), serve(t, registry)

	if err := run(t.Context()); !errors.Is(err, result) {
		t.Errorf("got %v", err)
	}
	scrape(never, `pregresso_job_failures_total{job_name="pass"} 1`)
	result = nil
	_ = run(t.Context())
	if strings.Contains(scrape(`pregresso_job_failures_total{job_name="pass"} 1`), never) {
		t.Error("the success does not show")
	}
}

func TestCertificateExpiryIsTheChainsEarliestAndFollowsTheFile(t *testing.T) {
	authority, path := pki.NewAuthority("test"), filepath.Join(t.TempDir(), "chain.pem")
	registry := metrics.New("test")
	registry.Certificate("PREGRESSO_TLS_CERT", path)
	scrape := serve(t, registry)
	const name = `pregresso_certificate_expiry_timestamp_seconds{setting="PREGRESSO_TLS_CERT"} `

	scrape(name + "0")
	for _, life := range []time.Duration{time.Hour, 48 * time.Hour} {
		end := time.Now().Add(life)
		leaf := authority.Issue(&x509.Certificate{NotBefore: time.Now(), NotAfter: end}, pki.NewKey())
		if err := os.WriteFile(path, append(authority.CertPEM(), leaf.CertPEM()...), 0o600); err != nil {
			t.Fatal(err)
		}
		scrape(name + fmt.Sprint(float64(end.Unix())))
	}
}

func TestABadAddressNamesItsSetting(t *testing.T) {
	_, err := metrics.New("test").Serve(t.Context(), metrics.Settings{MetricsListen: "127.0.0.1"})
	if err == nil || !strings.Contains(err.Error(), "PREGRESSO_METRICS_LISTEN") {
		t.Errorf("got %v", err)
	}
}
