package main

import (
	"strings"
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

func TestMessagesThatAnotherHostAcknowledgedAreSentAgainWithNewIDs(t *testing.T) {
	s := newSite(t)
	opposer, revoker := madeup.FiscalCode(1), madeup.FiscalCode(2)
	s.decide(opposer, "030", consent.Opposed)
	s.decide(revoker, "030", consent.Opposed, consent.Revoked)
	s.decide(madeup.FiscalCode(3), "120", consent.Opposed)
	right, wrong := s.Regions["030"].URL, s.Regions["120"].URL
	s.Regions["030"].URL = wrong
	s.Must(s.Import(t.Context(), s.Regions.WriteCSV, "worker", "import", "regions"))
	const warning = "regions 030, 120 share the same URL"
	if !strings.Contains(s.Logs.String(), warning) {
		t.Error("the import gave no warning")
	}
	s.worker(0, "check --region 030", warning)
	s.endPeriod()
	s.worker(0, "once")
	s.Regions["030"].URL = right
	s.Must(s.Import(t.Context(), s.Regions.WriteCSV, "worker", "import", "regions"))

	s.worker(2, "resend", "--region")
	s.worker(2, "resend --region Atlantis", "--region")
	if declined := s.RunAtTerminal(t.Context(), "n", "worker", "resend", "--region", "030"); declined.Code != 1 || !strings.Contains(declined.Output, right) {
		t.Errorf("at a terminal: %+v", declined)
	}
	s.worker(0, "reconcile")
	s.worker(0, "resend --region Lombardia", "Messages to send again: 1.")
	s.wantDelivery(tally.Delivery{Waiting: 1})
	s.worker(1, "reconcile", "messages not acknowledged")
	s.worker(0, "once")
	s.wantDelivery(tally.Delivery{Acknowledged: 1})
	s.worker(0, "reconcile")

	again := s.Regions["030"].Received()
	if len(again) != 1 || again[0].PatientID != opposer || s.Regions.Count() != 3 {
		t.Fatalf("the region got %v, and all of them %d messages", again, s.Regions.Count())
	}
	for _, first := range s.Regions["120"].Received() {
		if first.MessageID == again[0].MessageID {
			t.Error("the message kept its id")
		}
	}
	if version, listed := s.listed(); version != 1 || len(listed) != 2 {
		t.Errorf("version %d lists %v", version, listed)
	}
	s.await(`SELECT count(*) = 1 FROM audit_log WHERE detail = 'worker resend --region 030'`)
}

// wantDelivery checks the counts of Lombardia that the report and the metrics show.
func (s site) wantDelivery(want tally.Delivery) {
	s.t.Helper()
	got, err := tally.Deliveries(s.t.Context(), s.DB, "030")
	if err != nil || got["030"] != want {
		s.t.Errorf("the report counts %+v (%v), want %+v", got, err, want)
	}
}

func TestAnAnswerToTheOldMessageDoesNotAcknowledgeTheNewOne(t *testing.T) {
	s := newSite(t)
	s.decide(madeup.FiscalCode(1), "030", consent.Opposed)
	s.endPeriod()
	called, answer := make(chan bool, 2), make(chan bool)
	s.Regions["030"].Script(func(regions.Notification) regions.Fault {
		called <- true
		<-answer
		return regions.None
	})
	s.exec(`UPDATE regions SET timeout_ms = 600000`)
	_, err := s.Start("PREGRESSO_SCHEDULE=@every 1s", "PREGRESSO_LEASE=3s", "worker", "run")
	s.Must(err)
	<-called
	s.worker(0, "resend --region 030")
	close(answer)
	s.await(`SELECT bool_and(acknowledged_at IS NOT NULL) FROM outbox`)
	if got := s.Regions["030"].Received(); len(got) < 2 || got[0].MessageID == got[len(got)-1].MessageID {
		t.Errorf("the region got %v", got)
	}
}

func TestAResendTakesNobodyOffTheListAndSkipsWhoMovedAway(t *testing.T) {
	s := newSite(t)
	stayer, mover, blocker := madeup.WithCard(1, "030"), madeup.WithCard(2, "030"), madeup.WithCard(3, "120")
	move := func(person madeup.Person, code int) {
		s.Must(s.AddPeople(t.Context(), person))
		s.worker(code, "once")
	}
	for _, person := range []madeup.Person{stayer, mover, blocker} {
		s.decide(person.ID, person.Region, consent.Opposed)
	}
	s.Must(s.AddPeople(t.Context(), stayer, mover, blocker))
	s.Regions["120"].Misbehave(regions.ServerError) // The period's seal stays unpublished.
	s.endPeriod()
	s.worker(1, "once")
	mover.Region = "050"
	move(mover, 1)

	s.Regions["030"].Misbehave(regions.ServerError)
	s.worker(0, "resend --region 030", "Messages to send again: 1.")
	mover.Region = "060"
	move(mover, 1)
	if version, listed := s.listed(); version != 2 || listed[stayer.ID] != "030" || listed[mover.ID] != "060" {
		t.Errorf("version %d lists %v", version, listed)
	}

	s.Regions.Reset()
	s.worker(0, "retry")
	mover.Region = "030"
	move(mover, 0)
	if got := s.Regions["030"].Count(); got != 2 {
		t.Errorf("the region got %d messages, want the one who stayed and the one who came back", got)
	}
	s.worker(0, "reconcile")
}

func TestAForcedPublicationAsksAtATerminal(t *testing.T) {
	s := newSite(t)
	s.decide(madeup.FiscalCode(1), "030", consent.Opposed)
	s.Regions["030"].Misbehave(regions.ServerError)
	s.endPeriod()
	s.worker(1, "once")
	for versions, typed := range []string{"n", "y"} {
		result := s.RunAtTerminal(t.Context(), typed, "worker", "blocklist", "publish", "--force")
		if got := testdb.Get[int](t, s.DB, `SELECT count(*) FROM blocklist_versions`); got != versions || !strings.Contains(result.Output, "Lombardia (1)") {
			t.Errorf("after %q there are %d versions: %+v", typed, got, result)
		}
	}
}
