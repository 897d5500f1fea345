package retention_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"pregresso/shared/audit"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/worker/internal/retention"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var died = rome.Date{Year: 2025, Month: 7, Day: 15}

// elsewhere is a live registry, which leaves the people table empty, and by which everyone died on one day.
type elsewhere struct {
	people.Registry
	outage error
}

func (e elsewhere) Lookup(_ context.Context, ids []ident.ID) (map[ident.ID]people.Person, error) {
	found := map[ident.ID]people.Person{}
	for _, id := range ids {
		found[id] = people.Person{ID: id, DiedOn: died}
	}
	return found, e.outage
}

// newJobs starts on the first day that is over 30 years after the death, with one decision from before it.
func newJobs(t *testing.T) (retention.Jobs, testdb.Clock) {
	t.Parallel()
	db := testdb.New(t)
	clock := testdb.StopClock(t, db, died.Add(30, 0).End())
	oppose(t, db, "A", died.Start())
	return retention.Jobs{DB: db, Registry: elsewhere{}, Log: audit.New(db, testdb.Ring)}, clock
}

func oppose(t *testing.T, db *postgres.DB, id ident.ID, at time.Time) {
	testdb.Exec(t, db, `INSERT INTO decisions (person_id, decided_at, value, region, via, actor_id, actor_role, delegated, window_id, notice_version, receipt)
		VALUES ($1, $2, 'opposed', '030', 'card', '', 'ASS', false, 1, '', gen_random_uuid())`, id, at)
}

func wantRun(t *testing.T, jobs retention.Jobs, want retention.Result, decisionsLeft int) {
	t.Helper()
	got, err := jobs.Run(t.Context())
	if left := testdb.Get[int](t, jobs.DB, `SELECT count(*) FROM decisions`); err != nil || got != want || left != decisionsLeft {
		t.Fatalf("got %+v and %v with %d decisions left, want %+v with %d", got, err, left, want, decisionsLeft)
	}
}

func TestDecisionsAreKeptThroughTheThirtiethAnniversaryOfTheDeathInRome(t *testing.T) {
	jobs, clock := newJobs(t)
	clock.Set(died.Add(30, 0).End().Add(-time.Microsecond))
	wantRun(t, jobs, retention.Result{}, 1)
	clock.Set(died.Add(30, 0).End())
	wantRun(t, jobs, retention.Result{People: 1}, 0)
	wantRun(t, jobs, retention.Result{}, 0)
}

func TestARecentDecisionShowsThatTheDateOfDeathIsWrong(t *testing.T) {
	jobs, _ := newJobs(t)
	oppose(t, jobs.DB, "A", died.Add(5, 0).Start())
	wantRun(t, jobs, retention.Result{Doubtful: 1}, 2)
}

func TestTheDatabaseDoesNotTakeTheWorkersWord(t *testing.T) {
	jobs, _ := newJobs(t)
	refuses := func(why, code string, date rome.Date) {
		if testdb.Get[int](t, jobs.DB, `SELECT forget_person(ARRAY[$1], $2)`, code, date) != 0 {
			t.Fatal("decisions were erased although " + why)
		}
	}
	refuses("no death was given", "A", rome.Date{})
	refuses("the death is a day too recent", "A", died.Add(0, 1))
	testdb.Exec(t, jobs.DB, `INSERT INTO people (id, region, assisted, key_id) VALUES ('B', '030', true, ''); INSERT INTO previous_ids VALUES ('A', 'B')`)
	refuses("the imported registry has them alive under a new code", "A", died)

	testdb.Exec(t, jobs.DB, `UPDATE people SET died_on = $1`, died)
	wantRun(t, jobs, retention.Result{People: 1}, 0)
}

func TestARegistryOutageErasesNobodyAndHoldsUpNoOtherJob(t *testing.T) {
	jobs, _ := newJobs(t)
	jobs.Registry = elsewhere{outage: people.ErrUnavailable}
	testdb.Exec(t, jobs.DB, `INSERT INTO revoked_sessions VALUES ('old', '2000-01-01')`)
	if got, err := jobs.Run(t.Context()); !errors.Is(err, people.ErrUnavailable) || got != (retention.Result{Expired: 1}) {
		t.Errorf("got %+v and %v", got, err)
	}
}
