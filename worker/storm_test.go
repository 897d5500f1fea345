//go:build full

package main

import (
	"maps"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/lib/pq"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/database"
)

func TestFullDeliverySurvivesEveryFaultAKilledWorkerAndADatabaseCrash(t *testing.T) {
	const crowd, concurrency = 20_000, 8
	server, err := database.Start(t.Context(), database.Options{DataDir: filepath.Join(t.TempDir(), "data")})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Close() })
	s := newSiteOn(t, server.URL("postgres"))
	want := s.crowd(crowd)

	faulty := map[regions.Fault]ident.Region{}
	for i, fault := range regions.Faults() {
		faulty[fault] = ident.Regions()[i]
		s.Regions[faulty[fault]].Misbehave(fault)
	}
	s.exec(`UPDATE regions SET timeout_ms = 1000 WHERE code = $1`, faulty[regions.Timeout])
	// The sound regions are paced, so that both accidents come in the midst of their delivery. At this
	// rate their messages outlast every wait below: a region that has run out is never leased again.
	sound := ident.Regions()[len(faulty):]
	for _, code := range sound {
		s.exec(`UPDATE regions SET rate = 2 WHERE code = $1`, code)
	}

	s.Set("PREGRESSO_SCHEDULE=@every 1s", "PREGRESSO_RETRY_DELAY=200ms", "PREGRESSO_MAX_RETRY_DELAY=2s", "PREGRESSO_MAX_REFUSALS=2", "PREGRESSO_LEASE=5s")
	victim, err := s.Start("worker", "run")
	s.Must(err)
	survivor, err := s.Start("worker", "run")
	s.Must(err)
	s.endPeriod()
	s.await(`SELECT count(DISTINCT leased_by) = 2 AND (SELECT count(acknowledged_at) > 500 FROM outbox) FROM regions WHERE rate > 0 AND leased_until > now()`)
	var firstTwo pq.StringArray
	s.Must(s.DB.GetContext(t.Context(), &firstTwo, `SELECT array_agg(DISTINCT leased_by) FROM regions WHERE leased_by IS NOT NULL`))
	victim.Kill()
	s.await(`SELECT count(DISTINCT leased_by) = 1 AND count(*) = $1 FROM regions WHERE rate > 0 AND leased_until > now()`, len(sound))
	replacement, err := s.Start("worker", "run")
	s.Must(err)
	// A worker that finds the database down at its start exits, so the crash waits for a lease under a
	// new name. Counting names would not do: one of the victim's leases may still be running.
	s.await(`SELECT bool_or(leased_by <> ALL ($1)) FROM regions`, firstTwo)

	var settled []ident.ID
	s.Must(s.DB.SelectContext(t.Context(), &settled, `SELECT patient_id FROM outbox WHERE acknowledged_at IS NOT NULL`))
	before := s.receipts()
	s.Must(server.Crash())
	s.Must(server.Restart(t.Context()))

	// The sound regions finish while all the others still fail, each for a recorded cause.
	s.exec(`UPDATE regions SET rate = 1000, wanted_by = leased_by WHERE rate > 0`)
	s.await(`SELECT bool_and(acknowledged_at IS NOT NULL) FROM outbox JOIN regions ON code = region WHERE rate > 0`)
	s.await(`SELECT count(DISTINCT region) >= $1 AND bool_or(due_at IS NULL) FROM outbox WHERE error_cause <> ''`, len(faulty)-1) // All but the slow one.
	s.worker(0, "status", "Block list: none yet")
	if calls := s.Regions[faulty[regions.ServerError]].Calls(); calls > crowd/22/2 {
		t.Errorf("a dead region was called %d times", calls)
	}

	s.exec(`UPDATE regions SET timeout_ms = 15000`)
	for fault, code := range faulty {
		s.Regions[code].Script(nowAndThen(fault))
	}
	lostAnswers := s.Regions[faulty[regions.LostAnswer]].Count()
	s.await(`SELECT count(*) = 0 FROM outbox WHERE acknowledged_at IS NULL AND due_at IS NOT NULL`)
	s.worker(0, "retry")
	s.await(`SELECT count(*) = 1 FROM blocklist_versions`)
	s.Must(survivor.Stop().Err())
	s.Must(replacement.Stop().Err())

	if _, listed := s.listed(); !maps.Equal(s.notified(), want) || !maps.Equal(listed, want) {
		t.Errorf("%d notified and %d listed, of %d", len(s.notified()), len(listed), crowd)
	}
	s.worker(0, "reconcile", "Acknowledged by their region: 20000")
	after, repeats := s.receipts(), map[ident.Region]int{faulty[regions.LostAnswer]: -lostAnswers}
	for _, id := range settled {
		if after[id] != before[id] {
			t.Errorf("%s was sent again after its acknowledgement", id)
		}
	}
	for id, count := range after {
		if repeats[want[id]] += count - 1; repeats[want[id]] > 2*concurrency {
			t.Fatalf("%s had more repeats than were in flight at the two accidents", want[id])
		}
	}
	t.Logf("%d acknowledged before the crash; %d messages for %d people, with %d answers lost", len(settled), s.Regions.Count(), crowd, lostAnswers)
}

// nowAndThen makes a region recover, and still fail one call in fifty if that costs no waiting or repeat.
func nowAndThen(fault regions.Fault) func(regions.Notification) regions.Fault {
	var calls atomic.Int64
	return func(regions.Notification) regions.Fault {
		if calls.Add(1)%50 != 0 || fault == regions.Timeout || fault == regions.Busy || fault == regions.LostAnswer || fault == regions.Refusal {
			return regions.None
		}
		return fault
	}
}

// receipts counts how often each person's message arrived, which must always be the same message.
func (s site) receipts() map[ident.ID]int {
	counts, first := map[ident.ID]int{}, map[ident.ID]regions.Notification{}
	for _, region := range s.Regions {
		for _, n := range region.Received() {
			if counts[n.PatientID]++; counts[n.PatientID] == 1 {
				first[n.PatientID] = n
			} else if was := first[n.PatientID]; was.MessageID != n.MessageID || !was.OpposedAt.Equal(n.OpposedAt) {
				s.t.Errorf("%+v was repeated as %+v", was, n)
			}
		}
	}
	return counts
}
