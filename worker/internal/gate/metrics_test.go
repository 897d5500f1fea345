package gate_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"pregresso/shared/metrics"
	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestOnlyAFaultOfOursCountsAsAFailureWhateverTheStatusOnTheWire(t *testing.T) {
	t.Parallel()
	f, watch := newFixture(t, settled, func(f *fixture) { f.PendingRetry = time.Hour }), metrics.New("gate")
	measured := httptest.NewServer(watch.Requests().Measure(f.Handler()))
	f.url = measured.URL
	waiting := xds.Submission(xds.Document{Patient: unlisted, Created: lastOldXDS})

	f.expectXDS(waiting, http.StatusServiceUnavailable, "Failure PregressoPending@Document1")
	f.expectConsent(xds.ConsentQuery(unlisted), http.StatusOK, "Failure PregressoPending")
	f.expectConsent(xds.ConsentQuery("nobody"), http.StatusOK, "Failure PregressoBadIdentifier")
	testdb.Exec(t, f.db, `ALTER TABLE decisions RENAME TO gone`)
	f.expectXDS(waiting, http.StatusServiceUnavailable, "Failure XDSRegistryNotAvailable")
	f.expectConsent(xds.ConsentQuery(unlisted), http.StatusOK, "Failure PregressoNotAvailable")
	measured.Close() // Waits for the last count.

	scrape := httptest.NewRecorder()
	promhttp.HandlerFor(watch, promhttp.HandlerOpts{}).ServeHTTP(scrape, httptest.NewRequest(http.MethodGet, "/", nil))
	for _, line := range []string{`/xds/iti42",status="200"} 1`, `/xds/iti42",status="503"} 1`, `/consent",status="200"} 2`, `/consent",status="503"} 1`} {
		if !strings.Contains(scrape.Body.String(), `pregresso_http_requests_total{method="POST",route="POST `+line+"\n") {
			t.Errorf("the scrape lacks %s", line)
		}
	}
}
