package notify

import (
	"sync/atomic"
	"testing"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/world"
)

func TestARegionsLimitsHoldAcrossWorkers(t *testing.T) {
	s := newScene(t)
	narrow, slow := s.region("010", 60), s.region("020", 30)
	s.exec(`UPDATE regions SET concurrency = 2 WHERE code = '010'; UPDATE regions SET rate = 20 WHERE code = '020'`)
	var inFlight atomic.Int32
	narrow.Script(func(regions.Notification) regions.Fault {
		defer inFlight.Add(-1)
		if calls := inFlight.Add(1); calls > 2 {
			t.Errorf("%d calls at once", calls)
		}
		time.Sleep(10 * time.Millisecond)
		return regions.None
	})
	start := time.Now()
	for range 4 {
		s.daemon()
	}
	world.Eventually(t, "all is delivered", func() bool { return s.holds(`SELECT count(acknowledged_at) = 90 FROM outbox`) })
	if took := time.Since(start); took < 29*time.Second/20 {
		t.Errorf("30 messages at 20 a second took %s", took)
	}
	if narrow.Count()+slow.Count() != 90 {
		t.Errorf("%d and %d messages", narrow.Count(), slow.Count())
	}
}

func TestAWorkerThatComesLaterGetsItsShareOfTheRegions(t *testing.T) {
	s := newScene(t)
	s.exec(`UPDATE regions SET rate = 5`)
	all := regions.Regions{}
	for _, code := range ident.Regions()[:4] {
		all[code] = s.region(code, 1000)
	}
	const shares = `SELECT coalesce(string_agg(count::text, ' ') = $1, false) FROM (SELECT count(*) FROM regions WHERE leased_until > now() GROUP BY leased_by) shares`
	for _, want := range []string{"4", "2 2"} {
		s.daemon()
		world.Eventually(t, "the shares are "+want, func() bool { return s.holds(shares, want) })
	}
	for code, region := range all {
		before := region.Count()
		world.Eventually(t, "delivery goes on", func() bool { return region.Count() > before })
		seen := map[ident.ID]bool{}
		for _, n := range region.Received() {
			if seen[n.PatientID] {
				t.Errorf("%s received a message twice", code)
			}
			seen[n.PatientID] = true
		}
	}
}

func TestTheRegionOfADeadWorkerIsTakenOverWhenItsLeaseEnds(t *testing.T) {
	s := newScene(t)
	s.region("010", 3)
	s.exec(`UPDATE regions SET leased_by = 'dead', leased_until = now() + interval '1 second'`)
	s.once()
	if !s.holds(`SELECT bool_and(acknowledged_at > leased_until) AND count(acknowledged_at) = 3 FROM outbox, regions WHERE code = '020'`) {
		t.Error("the messages were not sent, or were sent under the other's lease")
	}
}

func TestAWorkerThatLostItsLeaseStopsCalling(t *testing.T) {
	s := newScene(t)
	s.policy.Lease = time.Hour // No heartbeat will tell it.
	region := s.region("010", 100)
	open := s.gate(region)
	s.daemon()
	world.Eventually(t, "it calls", func() bool { return region.Calls() == defaultConcurrency })
	s.exec(`UPDATE regions SET leased_by = 'other'`)
	time.Sleep(shelfLife)
	open()
	world.Eventually(t, "the calls in flight are recorded", func() bool { return s.status("010").Acknowledged >= defaultConcurrency })
	time.Sleep(2 * poll)
	if calls := region.Calls(); calls != defaultConcurrency {
		t.Errorf("%d calls", calls)
	}
}
