package main

import (
	"maps"
	"strings"
	"testing"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

// rehearse checks the lines, with runs of spaces as one, and that nothing was changed or sent.
func (s site) rehearse(flags string, lines ...string) {
	s.t.Helper()
	const state = `SELECT concat_ws(' ', (SELECT json_agg(w ORDER BY id) FROM windows w), (SELECT json_agg(o ORDER BY id) FROM outbox o),
		(SELECT json_agg(o ORDER BY person_id) FROM outcomes o), (SELECT last_value || ' ' || is_called FROM seals_id_seq))`
	before, sent := testdb.Get[string](s.t, s.DB, state), s.Regions.Count()
	output := s.worker(0, "rehearse "+flags)
	for _, line := range lines {
		if !strings.Contains(strings.Join(strings.Fields(output), " "), line) {
			s.t.Errorf("want %q in:\n%s", line, output)
		}
	}
	if testdb.Get[string](s.t, s.DB, state) != before || s.Regions.Count() != sent {
		s.t.Error("the rehearsal changed or sent something")
	}
}

func TestARehearsalForetellsTheSealAndChangesNothing(t *testing.T) {
	s := newSite(t)
	moved, newAdult := madeup.WithCard(1, "050"), madeup.WithCard(2, "030")
	newAdult.BirthDate = rome.DateOf(time.Now()).Add(-18, -3)
	s.Must(s.AddPeople(t.Context(), moved, newAdult))
	s.exec(`UPDATE rules SET new_adults = true; UPDATE regions SET rate = 1 WHERE code = '030'; UPDATE regions SET url = '' WHERE code = '120'`)
	for n := 1; n <= 5; n++ {
		s.decide(madeup.FiscalCode(n), "030", consent.Opposed)
	}
	s.decide(madeup.FiscalCode(6), "030", consent.Opposed, consent.Revoked)
	s.decide(madeup.FiscalCode(7), "120", consent.Opposed)

	s.rehearse("", `period "first"`, "030 Lombardia 3 0 3s", "050 Veneto 1 0 1s", "120 Lazio 1 0 never", "010 Piemonte 0 0 0s", "All 5 0 never",
		"the end of a personal window: 1.")
	s.rehearse("--answer-time 1m", "030 Lombardia 3 0 1m0s")
	s.worker(2, "rehearse --answer-time 0s", "--answer-time")

	s.endPeriod()
	s.worker(1, "once")
	sent := map[ident.Region]int{}
	for _, region := range s.notified() {
		sent[region]++
	}
	if !maps.Equal(sent, map[ident.Region]int{"030": 3, "050": 1}) {
		t.Errorf("the real seal sent %v", sent)
	}
	s.rehearse("", "No period awaits a seal", "030 Lombardia 0 0 0s", "120 Lazio 0 1 never")
}

func TestARehearsalAsksALiveRegistryAsTheSealWould(t *testing.T) {
	s := newSite(t)
	moved := madeup.WithCard(1, "050")
	registry, err := ana.Start(s.Authority, moved)
	s.Must(err)
	defer registry.Close()
	settings, err := registry.Settings(s.Dir)
	s.Must(err)
	s.Set(settings...)
	s.worker(0, "once")
	s.decide(moved.ID, "030", consent.Opposed)
	s.rehearse("", "030 Lombardia 0 0", "050 Veneto 1 0")
	registry.Behave(ana.Down)
	s.worker(1, "rehearse", "registry is unavailable")
}
