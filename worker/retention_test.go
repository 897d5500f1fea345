package main

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

// mentions lists the tables that hold a code anywhere in a row, apart from the registry's copy.
func (s site) mentions(code ident.ID) string {
	return testdb.Get[string](s.t, s.DB, `SELECT coalesce(string_agg(tablename, ' ' ORDER BY tablename), '') FROM pg_tables
		WHERE schemaname = 'public' AND tablename NOT IN ('people', 'previous_ids')
		AND strpos(table_to_xml(tablename::text::regclass, false, false, '')::text, $1) > 0`, code)
}

func TestThirtyYearsAfterADeathNoTraceIsLeftAndEverythingStillAgrees(t *testing.T) {
	s := newSite(t)
	dead, living, oldCode := madeup.WithCard(1, "030"), madeup.WithCard(2, "120"), madeup.FiscalCode(3)
	s.decide(oldCode, "030", consent.Opposed, consent.Revoked, consent.Opposed)
	s.decide(living.ID, "120", consent.Opposed)
	s.exec(`UPDATE decisions SET decided_at = decided_at - interval '32 years'`)
	dead.PreviousIDs, dead.DiedOn = []ident.ID{oldCode}, rome.DateOf(time.Now()).Add(-31, 0)
	s.Must(s.AddPeople(t.Context(), dead, living))
	s.endPeriod()
	s.worker(0, "once")
	s.exec(`INSERT INTO windows (kind, person_id, opens_at, closes_at, seal_id) VALUES ('new_adult', $1, '1988-01-01', '1988-01-31', 1)`, dead.ID)
	s.Must(tally.RollUp(t.Context(), s.DB))

	// The first new version names them among its removals, and the second is rid of them.
	for i, report := range []string{"decisions were erased: 1", "entries erased: 0", "entries erased: 2"} {
		s.worker(0, "retention", report)
		s.worker(0, "reconcile", "Sealed oppositions: 1")
		s.worker(0, "once")
		if version, listed := s.listed(); version != min(i+2, 3) || !maps.Equal(listed, map[ident.ID]ident.Region{living.ID: "120"}) {
			t.Fatalf("after run %d, version %d lists %v", i+1, version, listed)
		}
	}
	if left := s.mentions(dead.ID) + s.mentions(oldCode); left != "" || !strings.Contains(s.mentions(living.ID), "decisions") {
		t.Errorf("the dead person is still in %q, and the living one in %q", left, s.mentions(living.ID))
	}
	s.worker(1, "blocklist export --number 1 "+t.TempDir(), "retention")
	report, err := tally.Read(t.Context(), s.DB, tally.Filter{})
	s.Must(err)
	if !maps.Equal(report.Standing, map[ident.Region]int64{"120": 1}) || len(report.Lines) != 1 {
		t.Errorf("the report says %v", report)
	}
}

func TestTheRunningWorkerDeletesWhatHasExpiredAndNothingElse(t *testing.T) {
	s := newSite(t)
	s.exec(`TRUNCATE audit_log; UPDATE audit_head SET seq = 0, link = ''`)
	log := audit.New(s.DB, testdb.Ring)
	for _, months := range []int{13, 11} {
		s.Must(log.Record(t.Context(), audit.Event{Actor: "someone", Action: audit.SignIn, At: time.Now().AddDate(0, -months, 0)}))
	}
	s.exec(`CREATE VIEW two AS SELECT * FROM (VALUES ('past', now() - interval '1 second'), ('future', now() + interval '1 hour')) t (name, at);
		INSERT INTO attempts SELECT name::bytea, name, 1, at FROM two;
		INSERT INTO revoked_sessions SELECT * FROM two;
		INSERT INTO signin_logins (state, expires_at, method, provider, language, browser, key_id, session) SELECT *, '', '', '', '', '', '' FROM two`)

	_, err := s.Start("worker", "run")
	s.Must(err)
	s.await(`SELECT ARRAY(SELECT key_id FROM attempts UNION ALL SELECT id FROM revoked_sessions UNION ALL SELECT state FROM signin_logins) = $1
		AND (SELECT min(seq) FROM audit_log) = 2`, postgres.Texts(slices.Repeat([]string{"future"}, 3)))
	s.Command("portal", "audit", "verify")
}
