package main

import (
	"strings"
	"testing"
)

func TestAScheduleThatWouldNeverWakeTheWorkerIsRefusedByName(t *testing.T) {
	s := newSite(t)
	for _, schedule := range []string{"CRON_TZ=Europe/Rome", "TZ=", "CRON_TZ=Europe/Rome ", "CRON_TZ=Nowhere * * * * *", "0 0 30 2 *"} {
		result := s.Run(t.Context(), "PREGRESSO_SCHEDULE="+schedule, "worker", "run")
		// A panic exits with 2 as well.
		if result.Code != 2 || !strings.HasPrefix(result.Output, "worker: error: PREGRESSO_SCHEDULE") {
			t.Errorf("%q: %+v", schedule, result)
		}
	}
	_, err := s.Start("PREGRESSO_SCHEDULE=CRON_TZ=Europe/Rome 0 3 * * *", "worker", "run")
	s.Must(err)
	s.await(`SELECT EXISTS (SELECT FROM heartbeats WHERE program = 'worker' AND seen_at > started_at)`)
}
