package main

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestExactlyTheStandingOppositionsReachTheirRegionAndTheBlockListOnce(t *testing.T) {
	s := newSite(t)
	want := map[ident.ID]ident.Region{}
	for i, region := range []ident.Region{"030", "041", "120", ident.SASN} {
		opposed, again := madeup.FiscalCode(10*i), madeup.WithSTP(i, region).ID
		revoked, silent := madeup.FiscalCode(10*i+1), madeup.FiscalCode(10*i+2)
		for _, id := range []ident.ID{opposed, again, revoked, silent} {
			s.exec(`INSERT INTO people (id, region, assisted, key_id) VALUES ($1, $2, true, '')`, id, region)
		}
		// All have moved since they decided in Molise.
		s.decide(opposed, "140", consent.Opposed)
		s.decide(revoked, "140", consent.Opposed, consent.Revoked)
		s.decide(again, "140", consent.Opposed, consent.Revoked, consent.Opposed)
		want[opposed], want[again] = region, region
	}
	s.worker(0, "once")
	s.worker(1, "blocklist export "+t.TempDir(), "no block list has been published")
	if s.Regions.Count() > 0 {
		t.Fatal("a region was notified before the period ended")
	}

	s.endPeriod()
	for range 2 {
		s.worker(0, "once")
		if got := s.notified(); !maps.Equal(got, want) || s.Regions.Count() != len(want) {
			t.Errorf("%d messages notified %v, want %v", s.Regions.Count(), got, want)
		}
		if version, got := s.listed(); version != 1 || !maps.Equal(got, want) {
			t.Errorf("version %d lists %v, want %v", version, got, want)
		}
	}
	for _, notification := range s.Regions["030"].Received() {
		last := testdb.Get[time.Time](t, s.DB, `SELECT max(decided_at) FROM decisions WHERE person_id = $1`, notification.PatientID)
		if !notification.OpposedAt.Equal(last.Truncate(time.Second)) {
			t.Errorf("notified the date %s of a decision made at %s", notification.OpposedAt, last)
		}
	}
}

func TestARefusingRegionHoldsTheListBackVisiblyUntilItIsRetried(t *testing.T) {
	s := newSite(t)
	want := s.crowd(44)
	s.endPeriod()
	s.worker(0, "status", "Windows ended and not yet sealed: 1")
	s.Regions["120"].Misbehave(regions.Refusal)
	s.worker(1, "PREGRESSO_MAX_REFUSALS=1 once", "messages unacknowledged: 2")
	s.worker(0, "status", "refused: AU1: <b>Assistito [identifier]</b> non trovato", "Block list: none yet", "worker retry")

	var got status
	s.Must(json.Unmarshal([]byte(s.worker(0, "status --json")), &got))
	for _, r := range got.Regions {
		if refused := r.Region == "120"; r.Acknowledged+r.Parked != 2 || (r.Parked == 2) != refused || (r.LastError != nil) != refused {
			t.Errorf("status: %+v", r)
		}
	}

	s.Regions["120"].Misbehave(regions.None)
	s.worker(0, "retry --region 030", "due now: 0")
	s.worker(1, "once")
	s.worker(0, "retry --region Lazio", "due now: 2")
	s.worker(0, "once")
	if _, got := s.listed(); !maps.Equal(got, want) || s.Regions.Count() != len(want) {
		t.Errorf("%d are listed and %d notified, want %d", len(got), s.Regions.Count(), len(want))
	}
}

func TestAWindowThatEndsDuringAPassIsWorkThatRemains(t *testing.T) {
	s := newSite(t)
	s.crowd(1)
	s.endPeriod()
	s.exec(`INSERT INTO windows (kind, name, opens_at, closes_at) VALUES ('period', 'second', now(), now() + interval '1 day')`)
	s.Regions["010"].Script(func(regions.Notification) regions.Fault {
		s.endPeriod()
		return regions.None
	})
	s.worker(1, "once", "windows to seal: 1, messages unacknowledged: 0")
	s.worker(0, "once")
}

func TestAFailingSealDoesNotStopDelivery(t *testing.T) {
	s := newSite(t)
	s.crowd(1)
	s.endPeriod()
	s.Regions["010"].Misbehave(regions.ServerError)
	s.worker(1, "once")

	s.Regions["010"].Misbehave(regions.None)
	s.exec(`INSERT INTO imports DEFAULT VALUES; ALTER TABLE people RENAME TO out_of_reach`)
	s.worker(0, "retry")
	s.worker(1, "once", "seal: ")
	if version, _ := s.listed(); version != 1 || s.Regions.Count() != 1 {
		t.Errorf("version %d, %d notified", version, s.Regions.Count())
	}
}

func TestAWrongSettingStopsTheWorkerByNameBeforeAnythingIsSealed(t *testing.T) {
	s := newSite(t)
	s.endPeriod()
	file := filepath.Join(s.Dir, "file")
	s.Must(os.WriteFile(file, []byte("text"), 0o600))
	for name, value := range map[string]string{
		"SECRET": "", "CLIENT_CERT": "", "CLIENT_KEY": file, "REGION_CA": "", "SIGNING_KEY": "abc", "SCHEDULE": "daily",
		"BLOCKLIST_DIR": file, "LEASE": "1s", "MAX_REFUSALS": "0", "RETRY_DELAY": "soon", "MAX_RETRY_DELAY": "1ms",
	} {
		s.worker(2, "PREGRESSO_"+name+"="+value+" run", "PREGRESSO_"+name)
	}
	s.worker(2, "retry --region Atlantis", "--region")
	if testdb.Get[int](t, s.DB, `SELECT count(*) FROM seals`) > 0 {
		t.Error("the period was sealed")
	}
}
