package consent_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestASealNotifiesExactlyTheStandingOppositions(t *testing.T) {
	s := newScene(t)
	opposed, revoked, again, silent := s.person(in(ident.SASN)), s.person(), s.person(), s.person()
	s.decide(opposed, consent.Opposed)
	s.decide(revoked, consent.Opposed, consent.Revoked)
	s.decide(again, consent.Opposed, consent.Revoked, consent.Opposed)
	again = s.update(again, in(lazio))

	s.clock.Set(day("2024-06-30").End().Add(-tick))
	if seals := s.seal(); len(seals) > 0 {
		t.Fatalf("sealed early: %+v", seals)
	}
	s.wantStanding(silent.ID, consent.Pending)

	want := []consent.Seal{{ID: 1, Cause: consent.CausePeriod, Period: "first", Outcomes: 3, Notifications: 2}}
	if got := s.sealAfter("2024-06-30"); !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	s.wantMessages(opposed, ident.SASN)
	s.wantMessages(again, lazio)
	s.wantMessages(revoked)
	s.wantMessages(silent)

	s.list(opposed)
	s.wantStanding(opposed.ID, consent.Blocked)
	s.wantStanding(again.ID, consent.Pending)
	s.wantStanding(revoked.ID, consent.Free)
	s.wantStanding(silent.ID, consent.Free)
	s.wantStanding(s.newCode(), consent.Free)
}

func TestManyWorkersMakeOneSealOfManyBatches(t *testing.T) {
	s := newScene(t)
	const crowd = 12_000
	testdb.Exec(t, s.db, `INSERT INTO decisions
		(person_id, value, decided_at, actor_id, actor_role, via, delegated, region, window_id, notice_version, receipt)
		SELECT n, 'opposed', '2024-05-01', n, 'ASS', 'card', false, '120', 1, '', n FROM generate_series(1, $1) n`, crowd)
	s.clock.Set(day("2024-06-30").End())
	var workers errgroup.Group
	for range 4 {
		workers.Go(func() error {
			_, err := s.SealDue(t.Context())
			return err
		})
	}
	s.must(workers.Wait())

	// The registry knows none of them, so the region is the last one known.
	got := testdb.Get[string](t, s.db, `SELECT concat_ws(' ', (SELECT count(*) FROM seals), count(*), count(DISTINCT person_id))
		FROM outbox WHERE region = '120'`)
	if want := "1 12000 12000"; got != want {
		t.Errorf("seals, messages and people: %s, want %s", got, want)
	}
}

type downRegistry struct{ people.Registry }

func (downRegistry) Lookup(context.Context, []ident.ID) (map[ident.ID]people.Person, error) {
	return nil, people.ErrUnavailable
}

func TestNothingIsGuessedWhileTheRegistryIsDown(t *testing.T) {
	s := newScene(t)
	p := s.person()
	s.decide(p, consent.Opposed)
	s.update(p, in(lazio))
	s.clock.Set(day("2024-06-30").End())

	cutOff := consent.NewRegister(s.db, downRegistry{})
	_, err := cutOff.SealDue(t.Context())
	s.wantError(err, people.ErrUnavailable)
	s.wantMessages(p)

	s.seal()
	s.wantMessages(p, lazio)
	_, err = cutOff.Standings(t.Context(), []ident.ID{p.ID})
	s.wantError(err, people.ErrUnavailable)
}

func TestASecondPeriodNotifiesOnlyWhatTheRegionDoesNotHold(t *testing.T) {
	s := newScene(t)
	steady, wavering, revoking, late := s.person(), s.person(), s.person(), s.person()
	for _, p := range []people.Person{steady, wavering, revoking} {
		s.decide(p, consent.Opposed)
	}
	s.sealAfter("2024-06-30")
	s.list(wavering)
	s.list(revoking)

	s.reopen()
	s.decide(wavering, consent.Revoked, consent.Opposed)
	s.decide(revoking, consent.Revoked)
	s.decide(late, consent.Opposed)
	s.seal()
	s.wantMessages(revoking, lombardia)
	s.wantStanding(revoking.ID, consent.Pending)

	s.sealAfter("2024-12-17")
	for _, p := range []people.Person{steady, wavering, late} {
		s.wantMessages(p, lombardia)
	}
	s.wantMessages(revoking, lombardia+" lapsed")
	s.wantStanding(revoking.ID, consent.Free)
	s.wantStanding(wavering.ID, consent.Blocked)
	since := testdb.Get[time.Time](t, s.db, `SELECT opposed_at FROM outcomes WHERE person_id = $1`, wavering.ID)
	if !since.Equal(day("2024-05-01").Start()) {
		t.Errorf("an unbroken opposition now dates from %s", since)
	}

	s.must(s.AddPeriod(t.Context(), period("third", "2024-12-18", "2024-12-31")))
	s.decide(revoking, consent.Opposed)
	s.sealAfter("2024-12-31")
	s.wantMessages(revoking, lombardia+" lapsed", lombardia)
}

func TestALateWorkerSealsEachPeriodWithItsOwnDecisions(t *testing.T) {
	s := newScene(t)
	p := s.person()
	s.decide(p, consent.Opposed)
	s.reopen()
	s.decide(p, consent.Revoked)
	s.seal()
	s.wantMessages(p, lombardia)
	s.sealAfter("2024-12-17")
	s.wantMessages(p, lombardia+" lapsed")
}
