package tally_test

import (
	"context"
	"slices"
	"sync"
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var (
	mayDay  = rome.Date{Year: 2024, Month: 5, Day: 1}
	signIn  = tally.Key{Day: mayDay, Region: "030", Via: consent.ViaCard, Kind: "sign_in", Outcome: "ok"}
	noMatch = tally.Key{Day: mayDay, Via: consent.ViaSTP, Kind: "sign_in", Outcome: "no_match"}
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, db *postgres.DB, filter tally.Filter) tally.Report {
	t.Helper()
	report, err := tally.Read(t.Context(), db, filter)
	must(t, err)
	return report
}

func wantLines(t *testing.T, db *postgres.DB, filter tally.Filter, want ...tally.Line) {
	t.Helper()
	if got := read(t, db, filter).Lines; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestPortalsThatFlushAtOnceLoseNoCount(t *testing.T) {
	db := testdb.New(t)
	var busy sync.WaitGroup
	for range 4 {
		counter := tally.NewCounter(db)
		for range 2 {
			busy.Go(func() {
				for range 25 {
					counter.Add(signIn)
					counter.Add(noMatch)
					if err := counter.Flush(t.Context()); err != nil {
						t.Error(err)
					}
				}
			})
		}
	}
	busy.Wait()
	wantLines(t, db, tally.Filter{}, tally.Line{Key: noMatch, Total: 200}, tally.Line{Key: signIn, Total: 200})
}

func TestCountsOutlastAnOutage(t *testing.T) {
	db := testdb.New(t)
	counter := tally.NewCounter(db)
	testdb.Exec(t, db, `ALTER TABLE tallies ADD CONSTRAINT outage CHECK (false)`)
	for range 3 {
		counter.Add(signIn)
		if counter.Flush(t.Context()) == nil {
			t.Fatal("the flush did not fail")
		}
	}
	testdb.Exec(t, db, `ALTER TABLE tallies DROP CONSTRAINT outage`)
	must(t, counter.Flush(t.Context()))
	wantLines(t, db, tally.Filter{}, tally.Line{Key: signIn, Total: 3})
}

func TestABatchWhoseAnswerWasLostCountsOnce(t *testing.T) {
	db := testdb.New(t)
	counter := tally.NewCounter(db)
	counter.Add(signIn)
	must(t, counter.Flush(t.Context()))
	counter.ForgetAnswer(signIn)

	counter.Add(signIn)
	must(t, counter.Flush(t.Context()))
	wantLines(t, db, tally.Filter{}, tally.Line{Key: signIn, Total: 2})
}

func TestTheLastCountsAreWrittenAtShutdown(t *testing.T) {
	db := testdb.New(t)
	counter := tally.NewCounter(db)
	counter.Add(signIn)
	ended, end := context.WithCancel(t.Context())
	end()
	counter.Run(ended)
	wantLines(t, db, tally.Filter{}, tally.Line{Key: signIn, Total: 1})
}

func TestAFilterKeepsItsRegionFromItsDayOn(t *testing.T) {
	db := testdb.New(t)
	earlier, elsewhere := signIn, signIn
	earlier.Day, elsewhere.Region = mayDay.Add(0, -1), "120"
	counter := tally.NewCounter(db)
	for _, key := range []tally.Key{signIn, noMatch, earlier, elsewhere} {
		counter.Add(key)
	}
	must(t, counter.Flush(t.Context()))
	wantLines(t, db, tally.Filter{Region: "030", Since: mayDay}, tally.Line{Key: signIn, Total: 1})
}
