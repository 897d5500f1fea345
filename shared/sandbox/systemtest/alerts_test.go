package systemtest

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestWithNoTrafficAndNoWorkerThePortalAndTheGateStillShowWhatIsWrong(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t).Open(madeup.WithCard(1, "030"))
	portal, gate, gateListen := program.FreeAddress(), program.FreeAddress(), program.FreeAddress()
	w.Portal("PREGRESSO_METRICS_LISTEN=" + portal)
	_, err := w.Serve(gateListen, "PREGRESSO_METRICS_LISTEN="+gate, "PREGRESSO_GATE_LISTEN="+gateListen, "worker", "gate")
	w.Must(err)
	await := func(lines ...string) {
		for _, address := range []string{portal, gate} {
			for _, line := range lines {
				world.Eventually(t, "a scrape has "+line, func() bool {
					page, err := world.NewVisitor("http://"+address, nil).Get(t.Context(), "/metrics")
					return err == nil && strings.Contains(page.Body, "\n"+line)
				})
			}
		}
	}

	await("pregresso_database_up 1", "pregresso_seals_due 0", "pregresso_periods_held 0", `pregresso_heartbeat_age_seconds{program="portal"}`)
	w.Command("portal", "period", "hold", world.Period)
	w.Command("portal", "period", "end", world.Period)
	await("pregresso_seals_due 1", "pregresso_periods_held 1")
	runLine(t, w, "worker once", 1, "work remains")
	await(`pregresso_heartbeat_age_seconds{program="worker"}`)

	name := testdb.Get[string](t, w.DB, `SELECT quote_ident(current_database())`)
	testdb.Exec(t, w.DB, `REVOKE CONNECT ON DATABASE `+name+` FROM PUBLIC, pregresso_portal, pregresso_gate`)
	testdb.Exec(t, w.DB, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
		WHERE datname = current_database() AND usename IN ('pregresso_portal', 'pregresso_gate')`)
	await("pregresso_database_up 0")
}

func TestAPortalThatTrustsNoProxyWarnsOnceOfForwardedRequests(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	for _, c := range []struct {
		trusted, header string
		warnings        int
	}{{"", "X-Forwarded-For", 1}, {"", "X-Other", 0}, {"127.0.0.1", "X-Forwarded-For", 0}} {
		portal := w.Portal("PREGRESSO_TRUSTED_PROXIES=" + c.trusted)
		for range 3 {
			request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, w.Site+"/it/", nil)
			w.Must(err)
			request.Header.Set(c.header, "192.0.2.7")
			response, err := http.DefaultClient.Do(request)
			w.Must(err)
			w.Must(response.Body.Close())
		}
		log := portal.Stop().Output
		if strings.Count(log, "PREGRESSO_TRUSTED_PROXIES") != c.warnings || strings.Contains(log, "192.0.2.7") {
			t.Errorf("%+v: the log is\n%s", c, log)
		}
	}
}
