package consent_test

import (
	"maps"
	"slices"
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

func TestANewAdultHasThirtyDaysFromTheirBirthday(t *testing.T) {
	s := newScene(t)
	s.sealAfter("2024-06-30")
	for _, c := range []struct{ birth, first, last string }{
		{"2006-08-01", "2024-08-01", "2024-08-30"},
		{"2006-10-10", "2024-10-10", "2024-11-08"}, // The clocks go back within it.
		{"2008-02-29", "2026-03-01", "2026-03-30"},
		{"2010-02-10", "2028-02-10", "2028-03-10"}, // It holds a 29 February.
	} {
		p := s.person(born(c.birth))
		s.clock.Set(day(c.first).Start().Add(-tick))
		s.wantAccess(p, consent.ViaSPID, consent.NotYet, c.last)
		s.wantError(s.try(p, consent.Opposed, consent.ViaSPID), consent.ErrClosed)
		s.wantStanding(p.ID, consent.Free)

		s.clock.Set(day(c.first).Start())
		s.wantStanding(p.ID, consent.Pending)
		s.wantAccess(p, consent.ViaCounter, consent.Open, c.last)
		s.decide(p, consent.Opposed, consent.Revoked)

		s.clock.Set(day(c.last).End().Add(-tick))
		s.decide(p, consent.Opposed)
		s.seal()
		s.wantMessages(p)

		s.clock.Set(day(c.last).End())
		s.wantAccess(p, consent.ViaSPID, consent.Closed, c.last)
		s.wantError(s.try(p, consent.Revoked, consent.ViaSPID), consent.ErrClosed)
		s.seal()
		s.wantMessages(p, lombardia)
	}
}

func TestAPersonalWindowWithNoDecisionEndsWithoutASeal(t *testing.T) {
	s := newScene(t)
	p := s.person(born("2006-08-01"))
	s.sealAfter("2024-06-30")
	s.clock.Set(day("2024-08-30").End().Add(-tick))
	s.wantStanding(p.ID, consent.Pending)
	if seals := s.sealAfter("2024-08-30"); len(seals) > 0 {
		t.Errorf("sealed %+v", seals)
	}
	s.wantStanding(p.ID, consent.Free)
}

func TestTheGateWaitsOnEveryDayOfAPersonalWindowUnderEveryCode(t *testing.T) {
	s := newScene(t)
	s.sealAfter("2024-06-30")
	firstDays := map[ident.ID]rome.Date{}
	for first, change := range map[string]func(*people.Person){
		"2026-02-28": born("2008-02-28"),
		"2026-03-01": born("2008-02-29"),
		"2028-02-28": born("2010-02-28"),
		"2028-03-01": born("2010-03-01"),
		"2028-02-29": reactivated("2028-02-29"),
	} {
		for _, code := range append(s.person(change, recoded(s.newCode())).Codes(), s.person(change).ID) {
			firstDays[code] = day(first)
		}
	}
	for _, start := range []rome.Date{day("2026-02-26"), day("2028-02-26")} {
		for n := range 40 {
			today := start.Add(0, n)
			s.clock.Set(today.Start())
			standings, err := s.Standings(t.Context(), slices.Collect(maps.Keys(firstDays)))
			s.must(err)
			for code, first := range firstDays {
				open := !today.Start().Before(first.Start()) && today.Start().Before(first.Add(0, 30).Start())
				if (standings[code] == consent.Pending) != open {
					t.Errorf("on %s, someone whose window opens on %s is %s", today, first, standings[code])
				}
			}
		}
	}
}

func TestOverlappingWindowsAreSealedWhenTheLastOneEnds(t *testing.T) {
	s := newScene(t)
	within, together, beyond := s.person(born("2006-05-01")), s.person(born("2006-06-01")), s.person(born("2006-06-30"))
	after := s.person(born("2006-07-01"))
	s.wantAccess(within, consent.ViaCard, consent.Open, "2024-06-30")
	for _, p := range []people.Person{within, together} {
		s.decide(p, consent.Opposed)
	}
	for _, p := range []people.Person{beyond, after} {
		_, err := s.submit(p, consent.Request{Value: consent.Opposed, Via: consent.ViaCounter, Role: consent.RoleParent, Actor: s.newCode()})
		s.must(err)
	}
	s.sealAfter("2024-06-29")
	s.wantMessages(within)
	s.wantAccess(beyond, consent.ViaCard, consent.Open, "2024-07-29")

	s.sealAfter("2024-06-30")
	for _, p := range []people.Person{within, together, after} {
		s.wantMessages(p, lombardia)
	}
	s.wantMessages(beyond)

	// The parent's decision is sealed although its subject never came.
	s.sealAfter("2024-07-29")
	s.wantMessages(beyond, lombardia)
}

func TestAPersonalWindowWaitsForAPeriodExtendedPastIt(t *testing.T) {
	s := newScene(t)
	p := s.person(born("2006-06-20"))
	s.clock.Set(day("2024-06-20").Start())
	s.decide(p, consent.Opposed)
	s.must(s.ExtendPeriod(t.Context(), "first", day("2024-07-31").End()))
	s.sealAfter("2024-07-19")
	s.wantMessages(p)
	s.sealAfter("2024-07-31")
	s.wantMessages(p, lombardia)
}

func TestReactivatedCoverGivesThirtyDaysAtACounterToThoseWhoNeverDecided(t *testing.T) {
	s := newScene(t)
	p, decided := s.person(reactivated("2024-08-01")), s.person(reactivated("2024-08-01"))
	s.decide(decided, consent.Opposed, consent.Revoked)
	s.sealAfter("2024-06-30")

	s.clock.Set(day("2024-08-01").Start().Add(-tick))
	s.wantError(s.try(p, consent.Opposed, consent.ViaCounter), consent.ErrClosed)

	s.clock.Set(day("2024-08-01").Start())
	s.wantAccess(p, consent.ViaSPID, consent.CounterOnly, "2024-08-30")
	s.wantError(s.try(p, consent.Opposed, consent.ViaSPID), consent.ErrClosed)
	s.must(s.try(p, consent.Opposed, consent.ViaCounter))
	s.wantError(s.try(decided, consent.Opposed, consent.ViaCounter), consent.ErrClosed)
	s.wantStanding(decided.ID, consent.Free)

	s.clock.Set(day("2024-08-30").End().Add(-tick))
	s.must(s.try(p, consent.Revoked, consent.ViaCounter))
	s.must(s.try(p, consent.Opposed, consent.ViaCounter))

	s.sealAfter("2024-08-30")
	s.wantError(s.try(p, consent.Revoked, consent.ViaCounter), consent.ErrClosed)
	s.wantMessages(p, lombardia)
}

func TestTurningARuleOffEndsOnlyTheWindowsThatHoldNoDecision(t *testing.T) {
	s := newScene(t)
	begun, adult, returned := s.person(born("2006-08-01")), s.person(born("2006-08-01")), s.person(reactivated("2024-08-01"))
	s.sealAfter("2024-08-01")
	s.decide(begun, consent.Opposed)
	s.must(s.SetRule(t.Context(), consent.NewAdult, false))
	s.must(s.SetRule(t.Context(), consent.Reactivated, false))

	for _, p := range []people.Person{adult, returned} {
		s.wantAccess(p, consent.ViaCounter, consent.Closed, "2024-06-30")
		s.wantStanding(p.ID, consent.Free)
	}
	s.wantAccess(begun, consent.ViaCard, consent.Open, "2024-08-30")
	s.sealAfter("2024-08-30")
	s.wantMessages(begun, lombardia)
}
