package madeup

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pregresso/shared/imports"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/testdb"
)

// Load imports people into a test's database under [testdb.Ring], and returns the registry that
// holds them. Loading someone again changes their record.
func Load(t testing.TB, db *postgres.DB, all ...Person) *people.Table {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "people.csv"))
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(WriteCSV(file, slices.Values(all)), file.Close()); err != nil {
		t.Fatal(err)
	}
	table := people.NewTable(db, testdb.Ring)
	if _, err := (imports.Flags{File: file.Name(), AcceptMassChange: true}).Load(t.Context(), db, table.Import()); err != nil {
		t.Fatal(err)
	}
	return table
}
