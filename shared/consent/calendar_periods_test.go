package consent_test

import (
	"strings"
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/people"
)

func TestAPeriodIsOpenFromItsFirstInstantToItsLast(t *testing.T) {
	s := newScene(t)
	p := s.person()
	s.clock.Set(day("2024-04-22").Start().Add(-tick))
	s.wantAccess(p, consent.ViaCard, consent.NotYet, "2024-06-30")
	s.wantError(s.try(p, consent.Opposed, consent.ViaCard), consent.ErrClosed)

	s.clock.Set(day("2024-04-22").Start())
	s.decide(p, consent.Opposed)
	s.clock.Set(day("2024-06-30").End().Add(-tick))
	receipt := s.decide(p, consent.Revoked)

	// The file says that the period is open. Only the database's clock knows better.
	file := s.file(p)
	s.clock.Set(day("2024-06-30").End())
	_, err := s.Record(t.Context(), file, consent.Request{Value: consent.Opposed, Via: consent.ViaCard, Seen: receipt})
	s.wantError(err, consent.ErrClosed)
	s.wantAccess(p, consent.ViaCard, consent.Closed, "2024-06-30")
}

func TestASealedPeriodStaysClosedWhenTheClockStepsBack(t *testing.T) {
	s := newScene(t)
	file := s.file(s.person())
	s.sealAfter("2024-06-30")
	s.clock.Set(day("2024-06-30").Start())
	_, err := s.Record(t.Context(), file, consent.Request{Value: consent.Opposed, Via: consent.ViaCard})
	s.wantError(err, consent.ErrClosed)
}

func TestPeriodsNeverOverlapOrShrink(t *testing.T) {
	s := newScene(t)
	ctx := t.Context()
	s.wantError(s.AddPeriod(ctx, period("second", "2024-06-30", "2024-07-31")), consent.ErrOverlap)
	s.wantError(s.AddPeriod(ctx, period("second", "2024-08-01", "2024-07-31")), consent.ErrBackwards)
	s.wantError(s.AddPeriod(ctx, period("first", "2024-08-01", "2024-08-31")), consent.ErrNameTaken)
	for _, name := range []string{"", " ", "a\nb", "\xff", strings.Repeat("x", 65)} {
		s.wantError(s.AddPeriod(ctx, period(name, "2024-08-01", "2024-08-31")), consent.ErrPeriodName)
	}
	s.must(s.AddPeriod(ctx, period("second", "2024-08-01", "2024-08-31")))

	s.wantError(s.ExtendPeriod(ctx, "third", day("2024-12-31").End()), consent.ErrNoPeriod)
	s.wantError(s.ExtendPeriod(ctx, "first", day("2024-06-29").End()), consent.ErrShorter)
	s.wantError(s.ExtendPeriod(ctx, "first", day("2024-08-01").End()), consent.ErrOverlap)
	s.wantError(s.EndNow(ctx, "second"), consent.ErrNotOpened)
	s.must(s.ExtendPeriod(ctx, "first", day("2024-07-31").End()))
}

func TestAPeriodCanBeExtendedUntilItIsSealed(t *testing.T) {
	s := newScene(t)
	p := s.person()
	s.clock.Set(day("2024-07-02").Start())
	s.must(s.ExtendPeriod(t.Context(), "first", day("2024-07-10").End()))
	s.decide(p, consent.Opposed)
	s.sealAfter("2024-07-10")
	s.wantMessages(p, lombardia)
	s.wantError(s.ExtendPeriod(t.Context(), "first", day("2024-07-20").End()), consent.ErrSealed)
}

func TestEndingAPeriodKeepsADecisionThatIsAheadOfTheClock(t *testing.T) {
	s := newScene(t)
	p := s.person()
	s.decide(p, consent.Opposed)
	s.clock.Set(day("2024-04-30").Start())
	s.must(s.EndNow(t.Context(), "first"))
	s.sealAfter("2024-05-01")
	s.wantMessages(p, lombardia)
}

func TestPeopleNoLongerAssistedAreAdmittedPeriodByPeriod(t *testing.T) {
	s := newScene(t)
	former, unknown := s.person(unassisted, in(sicilia)), people.Person{ID: s.newCode()}
	dead := s.person(func(p *people.Person) { p.DiedOn = day("2024-01-01") })
	second := period("second", "2024-11-18", "2024-12-17")
	second.AdmitsUnassisted = true
	s.must(s.AddPeriod(t.Context(), second))
	s.wantError(s.try(former, consent.Opposed, consent.ViaCard), consent.ErrNoCover)

	s.sealAfter("2024-06-30")
	s.wantAccess(former, consent.ViaCard, consent.NotYet, "2024-12-17")
	s.clock.Set(second.Opens)
	s.decide(former, consent.Opposed)
	s.wantError(s.try(dead, consent.Opposed, consent.ViaCard), consent.ErrNoCover)
	s.wantError(s.try(unknown, consent.Opposed, consent.ViaSPID), consent.ErrNoCover)

	s.sealAfter("2024-12-17")
	s.wantMessages(former, sicilia)
	s.wantAccess(former, consent.ViaCard, consent.Closed, "2024-12-17")
	s.wantAccess(dead, consent.ViaCard, consent.NoCover, "")
}
