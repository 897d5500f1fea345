package main

import (
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/sandbox/tools/madeup"
)

func TestReconcileListsEachKindOfDifference(t *testing.T) {
	s := newSite(t)
	s.crowd(22)
	s.decide(madeup.FiscalCode(0), "010", consent.Revoked)
	s.worker(0, "reconcile", "Sealed oppositions: 0", `Period "first" is still open`)
	s.endPeriod()
	s.worker(1, "reconcile", "not sealed: 1\n  period first")
	s.worker(0, "once")
	s.worker(0, "reconcile", "Sealed oppositions: 21", "their region: 21", "(version 1): 21")

	s.exec(`DELETE FROM outcomes WHERE region = '020';
		UPDATE decisions SET value = 'revoked' WHERE region = '030';
		DELETE FROM outbox WHERE region = '041';
		UPDATE outbox SET acknowledged_at = NULL, due_at = NULL, error_cause = 'refused' WHERE region = '042';
		DELETE FROM blocklist_entries WHERE region = '050'`)
	s.worker(1, "reconcile --limit 1",
		"differ from the register: 2\n  region 020, decision 2\n  and 1 more",
		"messages with no opposition: 1\n  region 020",
		"no message for their region: 1\n  region 041",
		"not acknowledged: 1\n  region 042", "parked: refused",
		"other details: 1\n  region 050",
		"block list with no opposition: 1\n  region 020",
		"differ from what was signed: 1\n  version 1")
}

func TestReconcileAgreesAfterAMoveANewCodeARevocationAndAnOverlappingWindow(t *testing.T) {
	s := newSite(t)
	s.crowd(4)
	s.exec(`INSERT INTO windows (kind, person_id, opens_at, closes_at) VALUES ('new_adult', $1, now() - interval '1 day', now() + interval '9 days')`,
		madeup.FiscalCode(3))
	s.endPeriod()
	s.worker(0, "once")
	s.worker(0, "reconcile", "Sealed oppositions: 3")

	recoded := madeup.WithCard(9, "020")
	recoded.PreviousIDs = append(recoded.PreviousIDs, madeup.FiscalCode(1))
	s.Must(s.AddPeople(t.Context(), madeup.WithCard(0, "120"), recoded))
	s.exec(`INSERT INTO windows (kind, name, opens_at, closes_at) VALUES ('period', 'second', now(), now() + interval '1 day')`)
	s.decide(madeup.FiscalCode(2), "030", consent.Revoked)
	s.worker(0, "once")
	s.worker(0, "reconcile", "Sealed oppositions: 3")
	s.endPeriod()
	s.worker(0, "once")
	s.worker(0, "reconcile", "Sealed oppositions: 2", "(version 3): 2")
}
