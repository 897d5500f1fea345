package consent_test

import (
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestOnlyARepeatThatProtectsAnOppositionIsRecordedAndItCountsOnce(t *testing.T) {
	s := newScene(t)
	child := s.person(born("2015-01-01"))
	s.decide(child, consent.Opposed)
	wantStanding := func(want int) {
		t.Helper()
		testdb.Exec(t, s.db, `SELECT roll_up(100)`)
		if got := testdb.Get[int](t, s.db, `SELECT coalesce(sum(abs(total)), 0) FROM standing_oppositions`); got != want {
			t.Errorf("the regions count %d standing oppositions, want %d", got, want)
		}
	}

	child.Region = "190" // The opposition stays counted where it was made.
	for _, step := range []struct {
		role consent.Role
		rows int
	}{{consent.RoleOperator, 1}, {consent.RoleParent, 2}, {consent.RoleParent, 2}, {consent.RoleGuardian, 3}, {consent.RoleParent, 3}, {consent.RoleGuardian, 3}} {
		receipt, err := s.submit(child, consent.Request{Value: consent.Opposed, Via: consent.ViaCounter, Role: step.role, Actor: s.newCode()})
		s.must(err)
		file := s.file(child)
		if len(file.History) != step.rows || file.Standing().Receipt != receipt || file.Confirmable() != (step.rows == 1) {
			t.Fatalf("after %s the history is %+v, want %d rows", step.role, file.History, step.rows)
		}
		wantStanding(1)
	}
	s.wantError(s.try(child, consent.Revoked, consent.ViaCard), consent.ErrCounterOnly)
	_, err := s.submit(child, consent.Request{Value: consent.Revoked, Via: consent.ViaCounter, Role: consent.RoleGuardian, Actor: s.newCode()})
	s.must(err)
	wantStanding(0)
}
