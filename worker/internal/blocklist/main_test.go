package blocklist_test

import (
	"crypto/ed25519"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/worker/internal/blocklist"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var (
	key    = blocklist.DeriveKey(testdb.Ring)
	public = key.Public().(ed25519.PublicKey)
)

// scene writes what seals and deliveries would. People are single letters.
type scene struct {
	*testing.T
	db *postgres.DB
}

func newScene(t *testing.T) scene {
	t.Parallel()
	return scene{t, testdb.New(t)}
}

func (s scene) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s scene) exec(query string, args ...any) {
	s.Helper()
	testdb.Exec(s, s.db, query, args...)
}

// seal fixes oppositions or moves, each as "person region", with a message for each.
func (s scene) seal(cause string, oppositions ...string) {
	s.exec(`INSERT INTO seals (cause) VALUES ($1)`, cause)
	for _, opposition := range oppositions {
		person, region, _ := strings.Cut(opposition, " ")
		s.exec(`WITH outcome AS (
				INSERT INTO outcomes VALUES ($1, '{}', 1, '2024-06-30 21:59:59.9Z', $2)
				ON CONFLICT (person_id) DO UPDATE SET region = $2, opposed_at = excluded.opposed_at RETURNING *)
			INSERT INTO outbox (seal_id, person_id, patient_id, region, opposed_at)
			SELECT (SELECT max(id) FROM seals), person_id, person_id, region, opposed_at FROM outcome`, person, region)
	}
}

func (s scene) revoke(person string) {
	s.seal("personal")
	s.exec(`WITH lapsed AS (UPDATE outbox SET lapsed_in = (SELECT max(id) FROM seals) WHERE person_id = $1)
		UPDATE outcomes SET opposed_at = NULL WHERE person_id = $1`, person)
}

func (s scene) acknowledge(people string) {
	s.exec(`UPDATE outbox SET acknowledged_at = now() WHERE strpos($1, person_id) > 0`, people)
}

// publish expects a version of this number, or none for 0.
func (s scene) publish(want int) {
	s.Helper()
	manifest, err := blocklist.Publish(s.Context(), s.db, key)
	s.must(err)
	if (manifest == nil) != (want == 0) || manifest != nil && manifest.Version != want {
		s.Fatalf("published %+v, want version %d", manifest, want)
	}
}

func (s scene) export(version int) (dir string) {
	s.Helper()
	signed, err := blocklist.Load(s.Context(), s.db, version)
	s.must(err)
	dir = s.TempDir()
	s.must(signed.Export(s.Context(), s.db, dir))
	return dir
}

func (s scene) read(path ...string) string {
	s.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	s.must(err)
	return string(text)
}

// want compares files of the newest version, as name and rows in turn, without headers and dates.
func (s scene) want(files ...string) {
	s.Helper()
	dir := s.export(blocklist.Newest)
	for i := 0; i < len(files); i += 2 {
		rows := strings.Fields(strings.ReplaceAll(s.read(dir, files[i]), ",2024-06-30T23:59:59+02:00", ""))
		if got := strings.Join(rows[1:], " "); got != files[i+1] {
			s.Errorf("%s has %q, want %q", files[i], got, files[i+1])
		}
	}
}
