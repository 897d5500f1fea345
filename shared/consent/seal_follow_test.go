package consent_test

import (
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestAfterAMoveTheNewRegionIsNotifiedOnce(t *testing.T) {
	s := newScene(t)
	p, revoked := s.person(), s.person()
	s.decide(p, consent.Opposed)
	s.decide(revoked, consent.Opposed, consent.Revoked)
	s.sealAfter("2024-06-30")
	s.list(p)

	s.update(revoked, in(lazio))
	for _, region := range []ident.Region{lazio, lombardia, lazio} {
		s.update(p, in(region))
		if seals := s.seal(); len(seals) != 1 || seals[0].Cause != consent.CauseRegistry {
			t.Fatalf("a move gave the seals %+v", seals)
		}
		s.wantMessages(p, lombardia, lazio)
		s.wantStanding(p.ID, consent.Blocked)
	}
	s.wantMessages(revoked)

	s.update(p, in(lazio))
	if seals := s.seal(); len(seals) > 0 {
		t.Errorf("an import that changed nothing gave the seals %+v", seals)
	}
}

func TestAMoveWaitsForAnUnsealedDecision(t *testing.T) {
	s := newScene(t)
	revoking, wavering := s.person(), s.person()
	s.decide(revoking, consent.Opposed)
	s.decide(wavering, consent.Opposed)
	s.sealAfter("2024-06-30")
	s.reopen()
	s.decide(s.update(revoking, in(sicilia)), consent.Revoked)
	s.decide(s.update(wavering, in(sicilia)), consent.Revoked, consent.Opposed)
	s.seal()
	s.wantMessages(wavering, lombardia)

	s.sealAfter("2024-12-17")
	s.wantMessages(revoking, lombardia+" lapsed")
	s.wantMessages(wavering, lombardia, sicilia)
}

func TestADecisionFollowsItsPersonToANewCode(t *testing.T) {
	s := newScene(t)
	first := s.person(func(p *people.Person) { p.ID = "STP9990000000001" })
	receipt := s.decide(first, consent.Opposed)
	second := s.update(first, recoded(s.newCode()))
	if again := s.decide(second, consent.Opposed); again != receipt {
		t.Error("the same opposition under a new code is a new decision")
	}
	s.sealAfter("2024-06-30")
	s.list(second)

	third := s.update(second, recoded(s.newCode()))
	for range 2 { // Before the worker has followed the import, and after.
		for _, code := range third.Codes() {
			s.wantStanding(code, consent.Blocked)
			_, err := s.Verify(t.Context(), code, receipt)
			s.must(err)
		}
		s.seal()
	}
	s.wantMessages(third, lombardia)
	if sentAs := testdb.Get[ident.ID](t, s.db, `SELECT patient_id FROM outbox`); sentAs != second.ID {
		t.Error("a message changed after it was queued")
	}
	if codes := testdb.Get[int](t, s.db, `SELECT sum(1 + cardinality(previous_ids)) FROM outcomes`); codes != 3 {
		t.Errorf("the outcome covers %d codes, want 3", codes)
	}
}

func TestSomeoneWhomTheRegistryForgetsStaysBlockedUnderTheirNewCode(t *testing.T) {
	s := newScene(t)
	first := s.person()
	s.decide(first, consent.Opposed)
	second := s.update(first, recoded(s.newCode()))
	s.sealAfter("2024-06-30")
	s.list(second)
	s.wantStanding(second.ID, consent.Blocked)

	testdb.Exec(t, s.db, `DELETE FROM people; DELETE FROM previous_ids`)
	live := struct{ people.Registry }{people.NewTable(s.db, nil)} // Only a live registry forgets.
	standings, err := consent.NewRegister(s.db, live).Standings(t.Context(), []ident.ID{second.ID})
	if err != nil || standings[second.ID] != consent.Blocked {
		t.Errorf("got %v, %v", standings, err)
	}
}
