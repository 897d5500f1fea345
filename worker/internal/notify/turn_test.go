package notify

import (
	"sync/atomic"
	"testing"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

func TestADeadRegionIsProbedWithOneMessageAtGrowingIntervals(t *testing.T) {
	s := newScene(t)
	dead := s.region("010", 500)
	dead.Misbehave(regions.ServerError)
	for outage := range 3 {
		s.once()
		s.once() // It is paused.
		if calls := dead.Calls(); calls != patience+outage {
			t.Fatalf("%d calls after outage %d", calls, outage)
		}
		if pause := time.Until(*s.status("010").PausedUntil); pause > time.Hour<<outage || pause < 29*time.Minute<<outage {
			t.Errorf("outage %d gave a pause of %s", outage, pause)
		}
		s.skipWaits()
	}
	dead.Misbehave(regions.None)
	s.once()
	if s.status("010").Acknowledged != 500 || dead.Count() != 500 || !s.holds(`SELECT max(outages) = 0 FROM regions`) {
		t.Errorf("after the recovery: %+v", s.status("010"))
	}
}

func TestMessagesThatARegionChokesOnDoNotHoldUpTheOthers(t *testing.T) {
	s := newScene(t)
	s.policy.RetryDelay, s.policy.MaxRetryDelay = time.Millisecond, 10*time.Millisecond
	s.region("010", 200).Script(func(n regions.Notification) regions.Fault {
		if n.PatientID < madeup.FiscalCode(40) {
			return regions.SOAPFault
		}
		return regions.None
	})
	s.daemon()
	world.Eventually(t, "the rest is delivered", func() bool { return s.status("010").Acknowledged == 160 })
	if got := s.status("010"); got.Parked > 0 {
		t.Errorf("a fault of the server parked messages: %+v", got)
	}
}

func TestRetryAfterSilencesTheWholeRegion(t *testing.T) {
	s := newScene(t)
	s.policy.RetryDelay, s.policy.MaxRetryDelay = time.Millisecond, time.Millisecond
	s.exec(`UPDATE regions SET concurrency = 1`)
	var busyAt atomic.Pointer[time.Time]
	region := s.region("010", 5)
	region.Script(func(regions.Notification) regions.Fault {
		if busyAt.CompareAndSwap(nil, new(time.Now())) {
			return regions.Busy
		}
		if waited := time.Since(*busyAt.Load()); waited < 2*time.Second {
			t.Errorf("called again after %s", waited)
		}
		return regions.None
	})
	s.daemon()
	world.Eventually(t, "all is delivered", func() bool { return region.Count() == 5 })
}

func TestARefusedMessageIsParkedUntilItIsRetried(t *testing.T) {
	s := newScene(t)
	region := s.region("010", 20)
	region.Misbehave(regions.Refusal)
	for range s.policy.MaxRefusals + 2 {
		s.once()
		s.skipWaits()
	}
	if got := s.status("010"); got.Parked != 20 || got.Waiting != 0 || region.Calls() != 20*s.policy.MaxRefusals {
		t.Fatalf("after %d calls: %+v", region.Calls(), got)
	}
	_, err := Retry(s.Context(), s.db, ident.Regions())
	s.must(err)
	s.once()
	if got := s.status("010"); got.Waiting != 20 {
		t.Errorf("a retry did not start the count afresh: %+v", got)
	}
}

func TestAHangingRegionDelaysNoOtherAndARevocationCancelsWhatItHasNotBeenSent(t *testing.T) {
	s := newScene(t)
	s.exec(`UPDATE regions SET concurrency = 2, timeout_ms = 600000`)
	hanging := s.region("010", 10)
	open := s.gate(hanging)
	s.daemon()
	world.Eventually(t, "it hangs", func() bool { return hanging.Calls() == 2 })
	s.region("020", 50)
	world.Eventually(t, "the other is served", func() bool { return s.status("020").Acknowledged == 50 })

	s.exec(`UPDATE outbox SET lapsed_in = 2 WHERE id BETWEEN 3 AND 9`)
	time.Sleep(shelfLife)
	open()
	world.Eventually(t, "nothing waits", func() bool { return s.status("010").Waiting == 0 })
	if got := s.status("010"); hanging.Calls() != 3 || got.Cancelled != 7 {
		t.Errorf("%d calls, %+v", hanging.Calls(), got)
	}
}

func TestNoMoreIsSentThanCanBeRecorded(t *testing.T) {
	s := newScene(t)
	region := s.region("010", 100)
	// An error of this class is what a restarting server gives.
	s.exec(`CREATE SEQUENCE tries;
		CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''tries''); RAISE admin_shutdown; END';
		CREATE TRIGGER outage BEFORE UPDATE ON outbox EXECUTE FUNCTION fail()`)
	s.daemon()
	world.Eventually(t, "recording has failed", func() bool { return s.holds(`SELECT last_value > 3 FROM tries`) })
	if calls := region.Calls(); calls > defaultConcurrency {
		t.Errorf("%d calls with none recorded", calls)
	}
	s.exec(`DROP TRIGGER outage ON outbox`)
	world.Eventually(t, "all is delivered", func() bool { return s.status("010").Acknowledged == 100 })
	if region.Count() != 100 {
		t.Errorf("%d messages for 100 people", region.Count())
	}
}
