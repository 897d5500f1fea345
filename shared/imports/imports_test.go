package imports_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tabular"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// desks is the smallest whole importer.
var desks = imports.Kind{
	Name: "desks",
	Columns: []tabular.Column{
		{Name: "code", Aliases: []string{"Codice"}, Required: true},
		{Name: "name", Aliases: []string{"Nome"}, Required: true},
	},
	Staged: `code text, name text`,
	Key:    []string{"code"},
	Parse: func(row *tabular.Row) []any {
		return []any{row.Code("code", 3), row.Required("name")}
	},
	Checks: []imports.Check{{Column: "code", Query: `SELECT line, 'this code is reserved' FROM staged WHERE code = '999'`}},
	Merge: func(ctx context.Context, tx *sqlx.Tx, file imports.File) (counts imports.Counts, err error) {
		err = tx.GetContext(ctx, &counts, `
			WITH added AS (
				INSERT INTO desks SELECT code, name, true FROM staged ON CONFLICT DO NOTHING RETURNING 1
			), changed AS (
				UPDATE desks d SET name = s.name, open = true FROM staged s
				WHERE d.code = s.code AND (d.name <> s.name OR NOT d.open) RETURNING 1
			), retired AS (
				UPDATE desks SET open = false
				WHERE $1 AND open AND code NOT IN (SELECT code FROM staged UNION SELECT code FROM skipped) RETURNING 1
			)
			SELECT (SELECT count(*) FROM added) added, (SELECT count(*) FROM changed) changed, (SELECT count(*) FROM retired) retired`,
			file.Replace)
		return counts, err
	},
	Retired: "closed",
}

type fixture struct {
	*testing.T
	db *postgres.DB
}

func withTwoDesks(t *testing.T) fixture {
	t.Parallel()
	db := testdb.New(t)
	testdb.Exec(t, db, `CREATE TABLE desks (code text PRIMARY KEY, name text, open boolean);
		INSERT INTO desks VALUES ('001', 'One', true), ('002', 'Two', true)`)
	return fixture{t, db}
}

func (f fixture) load(flags imports.Flags, content string) (imports.Summary, error) {
	flags.File = filepath.Join(f.TempDir(), "desks.csv")
	if err := os.WriteFile(flags.File, []byte(content), 0o600); err != nil {
		f.Fatal(err)
	}
	return flags.Load(f.Context(), f.db, desks)
}

func (f fixture) expectOpen(want string) {
	f.Helper()
	if got := testdb.Get[string](f, f.db, `SELECT string_agg(name, ' ' ORDER BY code) FROM desks WHERE open`); got != want {
		f.Errorf("open desks: %q, want %q", got, want)
	}
}

func (f fixture) expectText(got any, wants ...string) {
	f.Helper()
	var text string
	switch got := got.(type) {
	case error:
		text = got.Error()
	case imports.Summary:
		text = got.String()
	}
	for _, want := range wants {
		if !strings.Contains(text, want) {
			f.Errorf("%q is not in:\n%v", want, got)
		}
	}
}

func TestTheSummaryAccountsForEveryRow(t *testing.T) {
	f := withTwoDesks(t)
	summary, err := f.load(imports.Flags{}, "code,name,floor\n1,One,a\n2,Second,b\n3,Th\\ree,c\n003,Th\\ree,d\n")
	if err != nil {
		t.Fatal(err)
	}
	f.expectText(summary, "Read 4 rows of desks: 1 added, 1 changed, 1 unchanged, 1 repeated.", `Columns not used: ["floor"]`)
	f.expectOpen(`One Second Th\ree`)
}

func TestOneFaultyRowChangesNothingAndEveryFaultIsNamed(t *testing.T) {
	f := withTwoDesks(t)
	_, err := f.load(imports.Flags{}, "code,name\n1,First\n4,Four\n3,\n999,Last\n4,Fourth\n")
	if refusal, ok := errors.AsType[*imports.Refusal](err); !ok || refusal.Rows != 4 {
		t.Fatalf("got %v, want a refusal of 4 rows", err)
	}
	f.expectText(err, "nothing was changed", `
  line 3, column code: line 6 has the same code with different values
  line 4, column name: the cell is empty
  line 5, column code: this code is reserved
  line 6, column code: line 3 has the same code with different values`)
	f.expectOpen("One Two")
}

func TestALongReportIsCutShort(t *testing.T) {
	f := withTwoDesks(t)
	_, err := f.load(imports.Flags{}, "code,name\n"+strings.Repeat("7,\n", 500))
	f.expectText(err, "500 faulty rows", "line 21,", "only the first 20")
}

func TestADryRunCountsAndChangesNothing(t *testing.T) {
	f := withTwoDesks(t)
	summary, err := f.load(imports.Flags{DryRun: true, Replace: true}, "code,name\n1,First\n3,Three\n")
	if err != nil {
		t.Fatal(err)
	}
	f.expectText(summary, "Dry run", "1 added, 1 changed", "now closed: 1")
	f.expectOpen("One Two")
}

func TestAFullListWithNoGoodRowIsRefused(t *testing.T) {
	f := withTwoDesks(t)
	_, err := f.load(imports.Flags{Replace: true}, "code,name\n")
	f.expectText(err, "no rows")
	_, err = f.load(imports.Flags{Replace: true, SkipInvalid: true}, "code,name\n7,\n")
	f.expectText(err, "1 faulty row")
	f.expectOpen("One Two")
}

func TestASkippedRowIsNotMissingFromAFullList(t *testing.T) {
	f := withTwoDesks(t)
	if _, err := f.load(imports.Flags{Replace: true, SkipInvalid: true}, "code,name\n1,\n3,Three\n"); err != nil {
		t.Fatal(err)
	}
	f.expectOpen("One Three")
}

func TestRejectedRowsArePrivateSafeToOpenAndImportableOnceCorrected(t *testing.T) {
	f := withTwoDesks(t)
	summary, err := f.load(imports.Flags{SkipInvalid: true}, "Codice,Nome\n3,Three\n4,\n999,=1+1\n")
	if err != nil {
		t.Fatal(err)
	}
	f.expectOpen("One Two Three")
	content, err := os.ReadFile(summary.Rejects)
	want := "\ufeffrejected_line;rejected_because;Codice;Nome\r\n3;name: the cell is empty;4;\r\n4;code: this code is reserved;999;'=1+1\r\n"
	if string(content) != want {
		t.Fatalf("got %q (%v), want %q", content, err, want)
	}
	if info, _ := os.Stat(summary.Rejects); info.Mode().Perm() != 0o600 {
		t.Errorf("others can read it: %v", info.Mode())
	}

	if _, err := f.load(imports.Flags{}, strings.NewReplacer(";4;", ";4;Four", "999", "5").Replace(want)); err != nil {
		t.Fatal(err)
	}
	f.expectOpen("One Two Three Four =1+1")

	_, err = f.load(imports.Flags{SkipInvalid: true, Rejects: summary.Rejects}, "code,name\n6,Six\n7,\n")
	f.expectText(err, "nothing was changed", "file exists")
	if kept, _ := os.ReadFile(summary.Rejects); string(kept) != want {
		t.Error("the earlier rejects were overwritten")
	}
}

func TestAFileThatBreaksHalfwayChangesNothingEvenWhenSkipping(t *testing.T) {
	f := withTwoDesks(t)
	rejects := filepath.Join(t.TempDir(), "rejects.csv")
	_, err := f.load(imports.Flags{SkipInvalid: true, Rejects: rejects}, "code,name\n3,Three\n4,\n5,\"Five\n6,Six\n")
	f.expectText(err, "line 4: a quotation mark is never closed")
	f.expectOpen("One Two")
	if _, err := os.Stat(rejects); err == nil {
		t.Error("a failed import left a file of rejected rows")
	}
}
