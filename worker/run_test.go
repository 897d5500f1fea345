package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestTheDaemonSealsRetriesPublishesAndWritesTheFilesUnaided(t *testing.T) {
	s := newSite(t)
	s.crowd(22)
	s.Regions["010"].Misbehave(regions.ServerError)
	shelf := filepath.Join(s.Dir, "shelf")
	worker, err := s.Start("PREGRESSO_SCHEDULE=@every 1s", "PREGRESSO_RETRY_DELAY=100ms", "PREGRESSO_BLOCKLIST_DIR="+shelf, "worker", "run")
	s.Must(err)
	s.endPeriod()
	s.await(`SELECT max(failures) > 1 FROM outbox`)
	s.Regions["010"].Misbehave(regions.None)

	var list []byte
	world.Eventually(t, "the files are written", func() bool {
		list, err = os.ReadFile(filepath.Join(shelf, "latest", "blocklist.csv"))
		return err == nil
	})
	if lines := strings.Count(string(list), "\n"); lines != 23 {
		t.Errorf("the list has %d lines", lines)
	}
	s.Must(worker.Stop().Err())
}

func TestAStoppedWorkerFinishesItsCallsAndFreesItsRegions(t *testing.T) {
	s := newSite(t)
	s.crowd(1)
	s.endPeriod()
	called, answer := make(chan bool), make(chan bool)
	s.Regions["010"].Script(func(regions.Notification) regions.Fault {
		called <- true
		<-answer
		return regions.Slow
	})
	// Only the tick at start-up can have done this.
	worker, err := s.Start("PREGRESSO_SCHEDULE=0 0 1 1 *", "worker", "run")
	s.Must(err)
	<-called
	close(answer)
	s.Must(worker.Stop().Err())
	if !testdb.Get[bool](t, s.DB, `SELECT acknowledged_at IS NOT NULL AND leased_until < now() FROM outbox JOIN regions ON code = region`) {
		t.Error("the acknowledgement was lost, or the region is still leased")
	}
}
