package tally_test

import (
	"fmt"
	"testing"

	"github.com/pressly/goose/v3"

	"pregresso/migrations"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

func TestAnUpgradeCountsTheOfficesAndMessagesThatWereThere(t *testing.T) {
	db := testdb.Open(t, testdb.EmptyURL(t))
	released, err := goose.NewProvider(goose.DialectPostgres, db.DB.DB, migrations.Files)
	must(t, err)
	_, err = released.UpTo(t.Context(), 9)
	must(t, err)
	atCounter := func(id string) {
		testdb.Exec(t, db, insertDecisions+`(VALUES ($1, 'opposed', '030', now(), 'counter')) one`, id)
		testdb.Exec(t, db, `UPDATE decisions SET office_code = '030901'`)
	}
	atCounter("rolled up")
	must(t, tally.RollUp(t.Context(), db))
	atCounter("not yet")
	testdb.Exec(t, db, insertMessages)

	_, err = db.Migrate(t.Context())
	must(t, err)
	must(t, tally.RollUp(t.Context(), db))
	offices, err := tally.ReadOffices(t.Context(), db, tally.Filter{})
	must(t, err)
	deliveries, err := tally.Deliveries(t.Context(), db, "030")
	if got := fmt.Sprint(offices, deliveries); err != nil || got != "[{030901 030901 030 2 0}] map[030:{0 50 0}]" {
		t.Errorf("got %s, %v", got, err)
	}
}
