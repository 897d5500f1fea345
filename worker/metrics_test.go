package main

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/world"
)

func TestTheWorkersMetricsShowWhatIsOwedAndADatabaseThatCannotBeRead(t *testing.T) {
	s := newSite(t)
	s.crowd(3)
	s.exec(`UPDATE regions SET url = '' WHERE code = '030'`)
	s.endPeriod()
	address := program.FreeAddress()
	_, err := s.Serve(address, "PREGRESSO_METRICS_LISTEN="+address, "worker", "run")
	s.Must(err)
	await := func(lines ...string) {
		for _, line := range lines {
			world.Eventually(t, "a scrape has "+line, func() bool {
				page, err := world.NewVisitor("http://"+address, nil).Get(t.Context(), "/metrics")
				return err == nil && strings.Contains(page.Body, "\n"+line)
			})
		}
	}

	await(`pregresso_outbox_messages{region="010",state="acknowledged"} 1`, `pregresso_outbox_messages{region="030",state="waiting"} 1`,
		`pregresso_outbox_messages{region="120",state="parked"} 0`, "pregresso_seals_due 0", "pregresso_seals_unpublished 1",
		`pregresso_region_has_url{region="010"} 1`, `pregresso_region_has_url{region="030"} 0`,
		`pregresso_job_last_success_timestamp_seconds{job_name="seal"} 1.`, `pregresso_job_last_success_timestamp_seconds{job_name="retention"} 1.`,
		`pregresso_certificate_expiry_timestamp_seconds{setting="PREGRESSO_CLIENT_CERT"} 1.`, `go_sql_max_open_connections{db_name="delivery"}`)
	s.exec(`ALTER TABLE seals RENAME TO gone`)
	await("pregresso_database_up 0")
}
