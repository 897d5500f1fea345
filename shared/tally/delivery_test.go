package tally_test

import (
	"fmt"
	"maps"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

const insertMessages = `INSERT INTO outbox (seal_id, person_id, patient_id, opposed_at, region)
	SELECT 1, n, n, now(), (ARRAY['030', '120'])[1 + n % 2] FROM generate_series(1, 100) n`

func TestTheTotalsFollowEveryChangeOfTheOutbox(t *testing.T) {
	db := testdb.New(t)
	for _, change := range []string{
		insertMessages,
		`UPDATE outbox SET acknowledged_at = now() WHERE id % 3 = 0`,
		`UPDATE outbox SET due_at = NULL WHERE id % 5 = 0`,
		`UPDATE outbox SET lapsed_in = 2 WHERE id % 7 = 0`,
		`UPDATE outbox SET id = DEFAULT, acknowledged_at = NULL, due_at = DEFAULT WHERE id % 9 = 0`,
		`BEGIN; UPDATE outbox SET acknowledged_at = now(); ROLLBACK`,
		`DELETE FROM outbox WHERE id % 11 = 0`,
		`UPDATE outbox SET acknowledged_at = NULL, lapsed_in = 3 WHERE region = '120'`,
		`TRUNCATE outbox`,
	} {
		testdb.Exec(t, db, change)
		var rows []struct {
			Region ident.Region
			tally.Delivery
		}
		must(t, db.SelectContext(t.Context(), &rows, `SELECT region, count(acknowledged_at) AS acknowledged,
				count(due_at) FILTER (WHERE acknowledged_at IS NULL) AS waiting, count(*) FILTER (WHERE acknowledged_at IS NULL AND due_at IS NULL) AS parked
			FROM outbox WHERE acknowledged_at IS NOT NULL OR lapsed_in IS NULL GROUP BY region`))
		want := map[ident.Region]tally.Delivery{}
		for _, row := range rows {
			want[row.Region] = row.Delivery
		}
		if got, err := tally.Deliveries(t.Context(), db, ""); err != nil || !maps.Equal(got, want) {
			t.Fatalf("after %s: got %v (%v), want %v", change, got, err, want)
		}
		if kept := testdb.Get[int](t, db, `SELECT count(*) FROM outbox_totals`); kept > 8 {
			t.Errorf("after %s: %d rows of totals, for two regions and four states", change, kept)
		}
	}
}

func TestASealUnderWayHoldsUpNeitherDeliveryNorTheReport(t *testing.T) {
	db := testdb.New(t)
	testdb.Exec(t, db, insertMessages)
	seal, err := db.BeginTxx(t.Context(), nil)
	must(t, err)
	_, err = seal.ExecContext(t.Context(), insertMessages)
	must(t, err)
	expect := func(want string) {
		if got, err := tally.Deliveries(t.Context(), db, "030"); err != nil || fmt.Sprint(got) != want {
			t.Errorf("got %v (%v), want %s", got, err, want)
		}
	}
	testdb.Exec(t, db, `UPDATE outbox SET acknowledged_at = now()`)
	expect("map[030:{50 0 0}]")
	must(t, seal.Commit())
	expect("map[030:{50 50 0}]")
}
