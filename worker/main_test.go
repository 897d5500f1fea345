package main

import (
	"slices"
	"strings"
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// site is a world with an open period, whose register the tests fill without a portal.
type site struct {
	*world.Test
	t *testing.T
}

func newSite(t *testing.T) site {
	t.Parallel()
	return newSiteOn(t, testdb.URL(t))
}

func newSiteOn(t *testing.T, databaseURL string) site {
	s := site{world.ForTestOn(t, databaseURL), t}
	t.Cleanup(func() {
		if logs := s.Logs.String(); strings.Contains(logs, "TST") || strings.Contains(logs, "STP999") {
			t.Error("the worker printed an identifier")
		}
	})
	s.exec(`INSERT INTO windows (kind, name, opens_at, closes_at) VALUES ('period', 'first', now() - interval '1 day', now() + interval '1 day')`)
	return s
}

func (s site) exec(query string, args ...any) {
	s.t.Helper()
	testdb.Exec(s.t, s.DB, query, args...)
}

// worker runs a command, which must end with the code and print each of the texts.
func (s site) worker(code int, line string, texts ...string) string {
	s.t.Helper()
	words := strings.Fields(line)
	command := slices.IndexFunc(words, func(word string) bool { return !strings.Contains(word, "=") })
	result := s.Run(s.t.Context(), slices.Insert(words, command, "worker")...)
	if result.Code != code || slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(result.Output, text) }) {
		s.t.Fatalf("%s: want exit code %d and %q, got %d:\n%s", line, code, texts, result.Code, result.Output)
	}
	return result.Output
}

// decide records a person's decisions in the open period, through the register's own function.
func (s site) decide(id ident.ID, region ident.Region, values ...consent.Value) {
	s.t.Helper()
	for _, value := range values {
		result := testdb.Get[string](s.t, s.DB, `
			SELECT result FROM windows, record_decision(ARRAY[$1], $2,
				coalesce((SELECT receipt FROM decisions WHERE person_id = $1 ORDER BY seq DESC LIMIT 1), ''), gen_random_uuid()::text,
				$1, 'ASS', 'card', NULL, NULL, false, $3, 'test', id, 'period', opens_at, closes_at)
			WHERE kind = 'period' AND closes_at > now()`, id, value, region)
		if result != "recorded" {
			s.t.Fatalf("the decision was not recorded: %s", result)
		}
	}
}

// crowd has the first count made-up people oppose, spread over all regions, and returns where each belongs.
func (s site) crowd(count int) map[ident.ID]ident.Region {
	home := map[ident.ID]ident.Region{}
	var rows []string
	for person := range madeup.Crowd(count) {
		home[person.ID] = person.Region
		rows = append(rows, string(person.ID)+string(person.Region))
	}
	s.exec(`INSERT INTO decisions (person_id, value, decided_at, actor_id, actor_role, via, delegated, region, window_id, notice_version, receipt)
		SELECT left(row, 16), 'opposed', now(), left(row, 16), 'ASS', 'card', false, right(row, 3), 1, 'test', md5(row)
		FROM string_to_table($1, ' ') row`, strings.Join(rows, " "))
	return home
}

func (s site) endPeriod() {
	s.exec(`UPDATE windows SET closes_at = now() WHERE kind = 'period' AND closes_at > now()`)
}

// await waits until a query selects true. It takes errors for an outage, and goes on asking.
func (s site) await(query string, args ...any) {
	s.t.Helper()
	world.Eventually(s.t, query, func() (done bool) {
		return s.DB.GetContext(s.t.Context(), &done, query, args...) == nil && done
	})
}

// listed exports the newest block list.
func (s site) listed() (version int, home map[ident.ID]ident.Region) {
	s.t.Helper()
	version, rows, err := s.BlockList(s.t.Context())
	s.Must(err)
	home = map[ident.ID]ident.Region{}
	for _, row := range rows {
		home[row.ID] = row.Region
	}
	return version, home
}

// notified is which region holds whom.
func (s site) notified() map[ident.ID]ident.Region {
	s.t.Helper()
	home := map[ident.ID]ident.Region{}
	for code, region := range s.Regions {
		for _, notification := range region.Received() {
			if other, twice := home[notification.PatientID]; twice && other != code {
				s.t.Errorf("%s reached both %s and %s", notification.PatientID, other, code)
			}
			home[notification.PatientID] = code
		}
	}
	return home
}
