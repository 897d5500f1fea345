package consent_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

const (
	lombardia ident.Region = "030"
	lazio     ident.Region = "120"
	sicilia   ident.Region = "190"

	tick = time.Microsecond // The smallest step of the database's clock.
)

// scene is a register on its own database. Its clock stands on 1 May 2024, within the period
// "first", which runs from 22 April to 30 June. Both kinds of personal window are on.
type scene struct {
	*consent.Register
	t        *testing.T
	db       *postgres.DB
	clock    testdb.Clock
	registry people.Registry
	codes    int
}

func newScene(t *testing.T) *scene {
	t.Parallel()
	s := &scene{t: t, db: testdb.New(t)}
	s.clock = testdb.StopClock(t, s.db, day("2024-05-01").Start())
	s.registry = people.NewTable(s.db, testdb.Ring)
	s.Register = consent.NewRegister(s.db, s.registry)
	s.must(s.AddPeriod(t.Context(), period("first", "2024-04-22", "2024-06-30")))
	s.must(s.SetRule(t.Context(), consent.NewAdult, true))
	s.must(s.SetRule(t.Context(), consent.Reactivated, true))
	return s
}

func day(text string) rome.Date {
	date, err := rome.ParseDate(text)
	if err != nil {
		panic(err)
	}
	return date
}

func period(name, first, last string) consent.Window {
	return consent.Window{Name: name, Opens: day(first).Start(), Closes: day(last).End()}
}

func (s *scene) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *scene) wantError(got, want error) {
	s.t.Helper()
	if !errors.Is(got, want) {
		s.t.Fatalf("got the error %v, want %v", got, want)
	}
}

func (s *scene) newCode() ident.ID {
	s.codes++
	return madeup.FiscalCode(s.codes)
}

// person adds an assisted adult of Lombardia to the registry, after any changes.
func (s *scene) person(changes ...func(*people.Person)) people.Person {
	s.t.Helper()
	return s.update(people.Person{ID: s.newCode(), Region: lombardia, Assisted: true, BirthDate: day("1970-01-01")}, changes...)
}

// update leaves in the registry's tables what an import would.
func (s *scene) update(p people.Person, changes ...func(*people.Person)) people.Person {
	s.t.Helper()
	for _, change := range changes {
		change(&p)
	}
	codes := postgres.Texts(p.Codes())
	testdb.Exec(s.t, s.db, `WITH old AS (DELETE FROM previous_ids WHERE old_id = ANY ($1)) DELETE FROM people WHERE id = ANY ($1)`, codes)
	testdb.Exec(s.t, s.db, `WITH old AS (INSERT INTO previous_ids SELECT unnest($7::text[]), $1), logged AS (INSERT INTO imports DEFAULT VALUES)
		INSERT INTO people (id, region, assisted, birth_date, reactivated_on, died_on, key_id) VALUES ($1, $2, $3, $4, $5, $6, '')`,
		p.ID, p.Region, p.Assisted, p.BirthDate, p.ReactivatedOn, p.DiedOn, codes[1:])
	return p
}

func born(date string) func(*people.Person) {
	return func(p *people.Person) { p.BirthDate = day(date) }
}

func reactivated(date string) func(*people.Person) {
	return func(p *people.Person) { p.ReactivatedOn = day(date) }
}

func in(region ident.Region) func(*people.Person) {
	return func(p *people.Person) { p.Region = region }
}

func recoded(id ident.ID) func(*people.Person) {
	return func(p *people.Person) { p.ID, p.PreviousIDs = id, slices.Sorted(slices.Values(p.Codes())) }
}

func unassisted(p *people.Person) { p.Assisted = false }

func (s *scene) file(p people.Person) consent.File {
	s.t.Helper()
	file, err := s.File(s.t.Context(), p)
	s.must(err)
	return file
}

// submit sends a request from a form that has just been shown. Any goroutine may call it.
func (s *scene) submit(p people.Person, request consent.Request) (string, error) {
	file, err := s.File(s.t.Context(), p)
	if err != nil {
		return "", err
	}
	request.Seen = file.Standing().Receipt
	return s.Record(s.t.Context(), file, request)
}

func (s *scene) try(p people.Person, value consent.Value, via consent.Via) error {
	_, err := s.submit(p, consent.Request{Value: value, Via: via})
	return err
}

// decide records each value in turn, and returns the last receipt.
func (s *scene) decide(p people.Person, values ...consent.Value) (receipt string) {
	s.t.Helper()
	for _, value := range values {
		var err error
		receipt, err = s.submit(p, consent.Request{Value: value, Via: consent.ViaCard})
		s.must(err)
	}
	return receipt
}

func (s *scene) seal() []consent.Seal {
	s.t.Helper()
	seals, err := s.SealDue(s.t.Context())
	s.must(err)
	return seals
}

// sealAfter moves the clock to the first instant after a day, and seals what is due.
func (s *scene) sealAfter(date string) []consent.Seal {
	s.t.Helper()
	s.clock.Set(day(date).End())
	return s.seal()
}

// reopen adds the period "second", and moves the clock into it.
func (s *scene) reopen() {
	s.t.Helper()
	s.must(s.AddPeriod(s.t.Context(), period("second", "2024-11-18", "2024-12-17")))
	s.clock.Set(day("2024-11-18").Start())
}

// wantMessages checks a person's outbox, oldest first. Each is a region, with " lapsed" if it has.
func (s *scene) wantMessages(p people.Person, want ...ident.Region) {
	s.t.Helper()
	var got []ident.Region
	s.must(s.db.SelectContext(s.t.Context(), &got, `SELECT region || CASE WHEN lapsed_in IS NULL THEN '' ELSE ' lapsed' END
		FROM outbox WHERE person_id = $1 ORDER BY id`, p.ID))
	if !slices.Equal(got, want) {
		s.t.Fatalf("the outbox holds %q, want %q", got, want)
	}
}

func (s *scene) wantStanding(id ident.ID, want consent.Standing) {
	s.t.Helper()
	got, err := s.Standings(s.t.Context(), []ident.ID{id})
	s.must(err)
	if got[id] != want {
		s.t.Fatalf("the standing is %q, want %q", got[id], want)
	}
}

// wantAccess checks a state, and the last day of its window unless lastDay is empty.
func (s *scene) wantAccess(p people.Person, via consent.Via, want consent.State, lastDay string) {
	s.t.Helper()
	got := s.file(p).Access(via)
	if got.State != want || lastDay != "" && got.Window.LastDay() != day(lastDay) {
		s.t.Fatalf("access is %s until %s, want %s until %s", got.State, got.Window.LastDay(), want, lastDay)
	}
}

// list puts a sealed opposition on a new block list. The worker's model test uses the real publisher.
func (s *scene) list(p people.Person) {
	s.t.Helper()
	testdb.Exec(s.t, s.db, `WITH v AS (
			INSERT INTO blocklist_versions (version, published_at)
			SELECT coalesce(max(version), 0) + 1, clock_timestamp() FROM blocklist_versions RETURNING version)
		INSERT INTO blocklist_entries (id, region, opposed_at, added_in)
		SELECT person_id, region, opposed_at, version FROM outcomes, v WHERE person_id = $1`, p.ID)
}
