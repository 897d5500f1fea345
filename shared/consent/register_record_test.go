package consent_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"pregresso/shared/consent"
	"pregresso/shared/people"
)

func TestADecisionIsStoredWithWhoMadeItAndHow(t *testing.T) {
	s := newScene(t)
	p, operator := s.person(), s.newCode()
	receipt, err := s.submit(p, consent.Request{Value: consent.Opposed, Via: consent.ViaCounter, Role: consent.RoleOperator,
		Operator: operator, Office: "030321", Delegated: true, NoticeVersion: "v1"})
	s.must(err)

	got := s.file(p).Standing()
	want := consent.Decision{Seq: 1, PersonID: p.ID, Value: consent.Opposed, DecidedAt: got.DecidedAt, ActorID: operator,
		Role: consent.RoleOperator, Via: consent.ViaCounter, Office: "030321", Operator: operator, Delegated: true,
		Region: lombardia, NoticeVersion: "v1", Receipt: receipt}
	if got != want || !got.DecidedAt.Equal(day("2024-05-01").Start()) {
		t.Errorf("got %+v, want %+v at the database's time", got, want)
	}
	for date, want := range map[string]int{"2024-04-30": 0, "2024-05-01": 1} {
		served, err := s.Served(t.Context(), operator, day(date))
		if err != nil || len(served) != want {
			t.Errorf("the operator served %d people on %s (%v), want %d", len(served), date, err, want)
		}
	}
}

func TestOnlyAnOppositionCanBeRevoked(t *testing.T) {
	s := newScene(t)
	p := s.person()
	s.wantError(s.try(p, consent.Revoked, consent.ViaCard), consent.ErrNothingToRevoke)
	if got := s.file(p).Standing().Value; got != consent.None {
		t.Errorf("%s stands", got)
	}
}

func TestARepeatShowsTheStandingReceiptEvenAfterTheDeadline(t *testing.T) {
	s := newScene(t)
	p := s.person()
	first := s.decide(p, consent.Opposed)
	s.sealAfter("2024-06-30")

	file := s.file(p)
	again, err := s.Record(t.Context(), file, consent.Request{Value: consent.Opposed, Via: consent.ViaCard})
	if err != nil || again != first || !file.Repeats(again) || len(s.file(p).History) != 1 {
		t.Errorf("the repeat gave %q, %v; want %q and no new row", again, err, first)
	}
	s.wantError(s.try(p, consent.Revoked, consent.ViaCard), consent.ErrClosed)
}

func TestAStaleFormChangesNothing(t *testing.T) {
	s := newScene(t)
	p := s.person()
	first := s.decide(p, consent.Opposed)
	last := s.decide(p, consent.Revoked)
	for _, seen := range []string{"", first, "\x00\xff", strings.Repeat("A", 10_000)} {
		_, err := s.Record(t.Context(), s.file(p), consent.Request{Value: consent.Opposed, Via: consent.ViaCard, Seen: seen})
		s.wantError(err, consent.ErrStale)
	}
	if s.file(p).Standing().Receipt != last {
		t.Error("the revocation no longer stands")
	}
}

func TestOneFormSentManyTimesAtOnceIsOneDecision(t *testing.T) {
	s := newScene(t)
	p := s.person()
	file := s.file(p)
	receipts := make([]string, 16)
	var senders errgroup.Group
	for i := range receipts {
		senders.Go(func() (err error) {
			receipts[i], err = s.Record(t.Context(), file, consent.Request{Value: consent.Opposed, Via: consent.ViaCard})
			return err
		})
	}
	s.must(senders.Wait())

	history := s.file(p).History
	for _, receipt := range receipts {
		if len(history) != 1 || receipt != history[0].Receipt {
			t.Fatalf("%d rows, with the receipts %q", len(history), receipts)
		}
	}
}

func TestConcurrentChangesOfMindLeaveOneAlternatingHistory(t *testing.T) {
	s := newScene(t)
	p := s.person()
	const writers, rounds = 8, 20
	shown := make(chan string, writers*rounds)
	var group errgroup.Group
	for writer := range writers {
		group.Go(func() error {
			for round := range rounds {
				value := []consent.Value{consent.Opposed, consent.Revoked}[(writer+round)%2]
				switch receipt, err := s.submit(p, consent.Request{Value: value, Via: consent.ViaCard}); {
				case err == nil:
					shown <- receipt
				case !errors.Is(err, consent.ErrStale) && !errors.Is(err, consent.ErrNothingToRevoke):
					return err
				}
			}
			return nil
		})
	}
	s.must(group.Wait())
	close(shown)

	history := s.file(p).History
	unclaimed := map[string]bool{}
	for i, decision := range history {
		unclaimed[decision.Receipt] = true
		if opposition := (len(history)-i)%2 == 1; opposition != (decision.Value == consent.Opposed) {
			t.Fatalf("decision %d of %d is %s", len(history)-i, len(history), decision.Value)
		}
	}
	for receipt := range shown {
		_, err := s.Verify(t.Context(), p.ID, receipt)
		s.must(err)
		delete(unclaimed, receipt)
	}
	if len(history) < 2 || len(unclaimed) > 0 {
		t.Errorf("%d decisions, of which %d gave no receipt", len(history), len(unclaimed))
	}
}

func TestADecisionOutlivesTheRequestThatBroughtIt(t *testing.T) {
	s := newScene(t)
	file := s.file(s.person())
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := s.Record(gone, file, consent.Request{Value: consent.Opposed, Via: consent.ViaCard})
	s.must(err)
}

func TestParentsDecideForMinorsAndGuardiansForAnyone(t *testing.T) {
	s := newScene(t)
	child, adult, actor := s.person(born("2006-05-10")), s.person(), s.newCode()
	ageless := s.person(func(p *people.Person) { *p = people.Person{ID: "STP9990000000001", Region: lazio, Assisted: true} })
	act := func(p people.Person, value consent.Value, role consent.Role) error {
		_, err := s.submit(p, consent.Request{Value: value, Via: consent.ViaCounter, Role: role, Actor: actor})
		return err
	}

	s.clock.Set(day("2024-05-10").Start().Add(-tick))
	s.must(act(child, consent.Opposed, consent.RoleParent))
	s.must(act(ageless, consent.Opposed, consent.RoleParent))
	s.must(act(adult, consent.Opposed, consent.RoleGuardian))

	s.clock.Set(day("2024-05-10").Start())
	s.wantError(act(child, consent.Revoked, consent.RoleParent), consent.ErrNotMinor)
	if got := s.file(child).Standing(); got.Value != consent.Opposed || got.ActorID != actor || got.Role != consent.RoleParent {
		t.Errorf("on the 18th birthday, %+v stands", got)
	}
	s.decide(child, consent.Revoked)
	if got := s.file(child).Standing(); got.ActorID != child.ID || got.Role != consent.RoleSelf {
		t.Errorf("the new adult's own decision is %+v", got)
	}
}

func TestDecidingForAnotherTakesAnotherPersonAndACounter(t *testing.T) {
	s := newScene(t)
	old, other := s.person(), s.newCode()
	p := s.update(old, recoded(s.newCode()))
	for request, want := range map[consent.Request]error{
		{Via: consent.ViaCounter, Role: consent.RoleGuardian, Actor: p.ID}:    consent.ErrSamePerson,
		{Via: consent.ViaCounter, Role: consent.RoleGuardian, Actor: old.ID}:  consent.ErrSamePerson,
		{Via: consent.ViaCounter, Role: consent.RoleOperator, Operator: p.ID}: consent.ErrSamePerson,
		{Via: consent.ViaCounter, Role: consent.RoleGuardian}:                 consent.ErrNotEntitled,
		{Via: consent.ViaSPID, Role: consent.RoleGuardian, Actor: other}:      consent.ErrNotEntitled,
		{Via: consent.ViaSPID, Actor: other}:                                  consent.ErrNotEntitled,
	} {
		request.Value = consent.Opposed
		_, err := s.submit(p, request)
		s.wantError(err, want)
	}
}
