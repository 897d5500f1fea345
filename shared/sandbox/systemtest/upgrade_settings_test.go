package systemtest

import (
	"strings"
	"testing"

	"github.com/pressly/goose/v3"

	"pregresso/migrations"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestAnUpgradedDatabaseTakesItsSecretAndRegistryFromWhatItHolds(t *testing.T) {
	t.Parallel()
	const (
		person = `INSERT INTO people (id, region, assisted, key_id) VALUES ('TSTSMN63A01F205H', '030', true, 'RIGHT');`
		// The newest entry is from a program that had the wrong secret.
		entries = `INSERT INTO audit_log SELECT n, now(), '', '', 'command', '', '', CASE n WHEN 3 THEN 'stray' ELSE 'RIGHT' END, '', ''
			FROM generate_series(1, 3) n;`
		decision = `INSERT INTO decisions (person_id, value, decided_at, actor_id, actor_role, via, delegated, region, window_id, notice_version, receipt)
			VALUES ('STP1202010000001', 'opposed', now(), '', 'ASS', 'stp', false, '120', 1, '', 'R');`
	)
	for name, c := range map[string]struct{ content, registry string }{
		"a file":                       {person, "the imported file"},
		"a live registry":              {entries + decision, "a live registry"},
		"a live registry after a file": {person + decision, "a live registry"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := world.ForTest(t)
			address := testdb.EmptyURL(t)
			db := testdb.Open(t, address)
			released, err := goose.NewProvider(goose.DialectPostgres, db.DB.DB, migrations.Files)
			w.Must(err)
			_, err = released.UpTo(t.Context(), 9)
			w.Must(err)
			testdb.Exec(t, db, strings.ReplaceAll(c.content, "RIGHT", testdb.Ring.IDs()[0]))

			w.Set("PREGRESSO_DATABASE_URL=" + address)
			stopsWith(t, w, 2, "PREGRESSO_SECRET", secrets(wrongSecret), "portal migrate", "worker once")
			stopsWith(t, w, 0, "In use: "+c.registry, nil, "portal registry show")
			if c.registry == "a live registry" {
				_, live := startLiveRegistry(t, w)
				stopsWith(t, w, 2, "PREGRESSO_REGISTRY_URL", nil, everyService[4])
				stopsWith(t, w, 0, "", live, "worker once")
			}
		})
	}
}
