package consent_test

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/sandbox/tools/testdb"
)

// Each scenario returns how many acknowledged decisions it lost.
var races = map[string]func(*scene) int{
	"a period's seal": func(s *scene) int {
		r := startRace(s, day("2024-06-30").End())
		r.against(r.sealDue)
		return r.lost(r.notified())
	},
	"a period ended early": func(s *scene) int {
		r := startRace(s, day("2024-06-01").End())
		r.against(func() error {
			err := s.EndNow(s.t.Context(), "first")
			s.clock.Set(day("2024-06-02").End())
			return errors.Join(err, r.sealDue())
		})
		return r.lost(r.notified())
	},
	"the gate, after personal windows that look empty": func(s *scene) int {
		s.sealAfter("2024-06-30")
		r := startRace(s, day("2024-08-30").End(), born("2006-08-01"))
		var ids []ident.ID
		s.must(s.db.SelectContext(s.t.Context(), &ids, `SELECT id FROM people`))
		var standings map[ident.ID]consent.Standing
		r.against(func() (err error) {
			standings, err = s.Standings(s.t.Context(), ids)
			return err
		})
		maps.DeleteFunc(standings, func(_ ident.ID, standing consent.Standing) bool { return standing == consent.Free })
		return r.lost(slices.Collect(maps.Keys(standings)))
	},
	"the seal of personal windows": func(s *scene) int {
		s.sealAfter("2024-06-30")
		// Their windows have rows already, so the seal closes them whether or not it sees the last decision.
		r := startRace(s, day("2024-08-30").End(), born("2006-08-01"), func(p *people.Person) {
			s.decide(*p, consent.Opposed, consent.Revoked)
		})
		r.against(r.sealDue)
		return r.lost(r.notified())
	},
}

func TestNoAcknowledgedDecisionIsLostAtADeadline(t *testing.T) {
	for name, run := range races {
		t.Run(name, func(t *testing.T) {
			if lost := run(newScene(t)); lost > 0 {
				t.Errorf("%d acknowledged decisions were lost", lost)
			}
		})
	}
}

func TestWithoutTheWritersLockTheSameRacesLoseDecisions(t *testing.T) {
	for name, run := range races {
		t.Run(name, func(t *testing.T) {
			s := newScene(t)
			function := testdb.Get[string](t, s.db, `SELECT pg_get_functiondef('record_decision'::regproc)`)
			testdb.Exec(t, s.db, strings.Replace(function, "pg_advisory_xact_lock_shared", "", 1))
			if lost := run(s); lost < stragglers {
				t.Errorf("%d decisions were lost, want all %d that straddled the deadline", lost, stragglers)
			}
		})
	}
}

func TestAnExtensionAndASealTakeTurns(t *testing.T) {
	s := newScene(t)
	r := startRace(s, day("2024-06-30").End())
	// The extension holds the sealers' mutex while it waits for the stragglers, so the seal comes second.
	var worker errgroup.Group
	worker.Go(func() error { return s.ExtendPeriod(t.Context(), "first", day("2024-07-10").End()) })
	r.waitUntil(func() bool { return r.waiting("ExclusiveLock") == 1 })
	worker.Go(r.sealDue)
	r.waitUntil(func() bool { return r.waiting("ExclusiveLock") == 2 })
	r.release()
	s.must(errors.Join(worker.Wait(), r.writers.Wait()))
	if early := r.notified(); len(early) > 0 {
		t.Fatalf("an extended period was sealed at its old deadline, with %d messages", len(early))
	}

	s.clock.Set(day("2024-07-10").End())
	if lost := r.lost(r.notified()); lost > 0 {
		t.Errorf("%d acknowledged decisions were lost", lost)
	}
}

func TestAnExtensionThatComesSecondIsRefused(t *testing.T) {
	s := newScene(t)
	r := startRace(s, day("2024-06-30").End())
	var worker, administrator errgroup.Group
	worker.Go(r.sealDue)
	r.waitUntil(func() bool { return r.waiting("ExclusiveLock") == 1 })
	administrator.Go(func() error { return s.ExtendPeriod(t.Context(), "first", day("2024-07-10").End()) })
	r.waitUntil(func() bool { return r.waiting("ExclusiveLock") == 2 })
	r.release()
	s.must(errors.Join(worker.Wait(), r.writers.Wait()))
	s.wantError(administrator.Wait(), consent.ErrSealed)
	if lost := r.lost(r.notified()); lost > 0 {
		t.Errorf("%d acknowledged decisions were lost", lost)
	}
}
