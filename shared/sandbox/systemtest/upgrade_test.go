package systemtest

import (
	_ "embed"
	"testing"

	"github.com/pressly/goose/v3"

	"pregresso/migrations"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

//go:embed testdata/31afd44.sql
var releasedData string

func TestAReleasedDatabaseIsUpgradedWhole(t *testing.T) {
	t.Parallel()
	person := func(n int) madeup.Person { return madeup.WithCard(n, "030") }
	var (
		acknowledged, waiting, revoked = person(1), madeup.WithCard(2, "120"), person(3)
		oldCode, revokedUnderNewCode   = person(4), person(5)
		lostByALink, linkedRevoker     = person(6), person(7)
		silent                         = person(8)
	)
	address := testdb.EmptyURL(t)
	db := testdb.Open(t, address)
	released, err := goose.NewProvider(goose.DialectPostgres, db.DB.DB, migrations.Files)
	if err == nil {
		_, err = released.UpTo(t.Context(), 9)
	}
	if err != nil {
		t.Fatal(err)
	}
	testdb.Exec(t, db, releasedData)
	messageID := testdb.Get[string](t, db, `SELECT message_id FROM outbox WHERE acknowledged_at IS NULL`)

	w := watch(t, world.ForTestOn(t, address))
	w.wantListed(acknowledged, waiting) // Its files are written again, and must match the old signature.
	w.wantVerdict("blocked", acknowledged, waiting)
	w.wantVerdict("allowed", revoked, oldCode, revokedUnderNewCode, silent)
	w.wantVerdict("pending", lostByALink)
	w.wantPage(acknowledged, "opposed")
	w.wantPage(revokedUnderNewCode, "revoked")
	w.Command("portal", "audit", "verify")

	w.Command("worker", "retry")
	w.Command("worker", "once")
	if got := testdb.Get[string](t, db, `SELECT message_id FROM outbox WHERE region = '120'`); got != messageID || w.Regions["120"].Count() != 1 {
		t.Errorf("the waiting message became %s, and was received %d times", got, w.Regions["120"].Count())
	}
	if got := w.Regions["030"].Received(); len(got) != 1 || got[0].PatientID != linkedRevoker.ID {
		t.Errorf("Lombardia received %v, want only the opposition that a link had ended", got)
	}
	w.wantListed(acknowledged, waiting, lostByALink, linkedRevoker)
	w.wantOutput(0, "disagree, so that the opposition stands: 1", "worker", "reconcile")
}
