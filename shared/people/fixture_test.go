package people_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// In the tests' files, <a> to <d> stand for these codes, and <card> for the number of card.
var (
	a, b, c, d = madeup.FiscalCode(1), madeup.FiscalCode(2), madeup.FiscalCode(3), madeup.FiscalCode(4)
	card       = people.Proof{Card: "80380000300000000017", Date: rome.Date{Year: 2029, Month: 5, Day: 31}}
	spellOut   = strings.NewReplacer("<a>", string(a), "<b>", string(b), "<c>", string(c), "<d>", string(d), "<card>", string(card.Card))
)

const stp ident.ID = "STP9990000000001"

type fixture struct {
	*testing.T
	db    *postgres.DB
	table *people.Table
}

func newFixture(t *testing.T) fixture {
	t.Parallel()
	db := testdb.New(t)
	return fixture{t, db, people.NewTable(db, testdb.Ring)}
}

func (f fixture) write(lines ...string) string {
	path := filepath.Join(f.TempDir(), "people.csv")
	if err := os.WriteFile(path, []byte(spellOut.Replace(strings.Join(lines, "\n"))), 0o600); err != nil {
		f.Fatal(err)
	}
	return path
}

func (f fixture) try(flags imports.Flags, lines ...string) (imports.Summary, error) {
	flags.File = f.write(lines...)
	return flags.Load(f.Context(), f.db, f.table.Import())
}

func (f fixture) loadWith(flags imports.Flags, lines ...string) imports.Summary {
	f.Helper()
	summary, err := f.try(flags, lines...)
	if err != nil {
		f.Fatal(err)
	}
	return summary
}

func (f fixture) load(lines ...string) imports.Counts {
	f.Helper()
	return f.loadWith(imports.Flags{}, lines...).Counts
}

// refused checks that a file changes nothing, and returns the report.
func (f fixture) refused(lines ...string) string {
	f.Helper()
	const everything = `SELECT concat((SELECT array_agg(p ORDER BY id) FROM people p),
		(SELECT array_agg(p ORDER BY old_id) FROM previous_ids p), (SELECT count(*) FROM imports))`
	before := testdb.Get[string](f, f.db, everything)
	_, err := f.try(imports.Flags{}, lines...)
	if err == nil {
		f.Fatalf("%q was imported", lines)
	}
	if testdb.Get[string](f, f.db, everything) != before {
		f.Error("a refused file changed something")
	}
	return err.Error()
}

func (f fixture) mentions(report string, wants ...string) {
	f.Helper()
	for _, want := range wants {
		if !strings.Contains(report, want) {
			f.Errorf("%q is not in:\n%s", want, report)
		}
	}
}

func (f fixture) find(id ident.ID) people.Person {
	f.Helper()
	person, err := people.Find(f.Context(), f.table, id)
	if err != nil {
		f.Fatal(err)
	}
	return person
}

func (f fixture) signIn(id ident.ID, proof people.Proof) error {
	_, err := f.table.Match(f.Context(), id, proof)
	return err
}
