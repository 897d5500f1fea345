package postgres_test

import (
	"net"
	"strings"
	"testing"
	"time"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

func TestTheSchemaCheckPassesOnlyAfterMigrating(t *testing.T) {
	db := testdb.Open(t, testdb.EmptyURL(t))
	if err := db.CheckSchema(t.Context()); err == nil || !strings.Contains(err.Error(), "portal migrate") {
		t.Fatalf("before: %v", err)
	}
	for run, wantWork := range []bool{true, false} {
		if applied, err := db.Migrate(t.Context()); err != nil || (len(applied) > 0) != wantWork {
			t.Fatalf("run %d applied %v, %v", run, applied, err)
		}
	}
	if err := db.CheckSchema(t.Context()); err != nil {
		t.Fatalf("after: %v", err)
	}
}

func TestAValueThatPostgreSQLQuotesIsScrubbed(t *testing.T) {
	_, err := testdb.New(t).ExecContext(t.Context(), `SELECT $1::text::integer`, "TSTSMN63A01F205H")
	if err == nil || !strings.Contains(err.Error(), "TSTSMN") {
		t.Fatalf("expected an error that quotes the value, got %v", err)
	}
	if text := postgres.Scrub(err); strings.Contains(text, "TSTSMN") || !strings.Contains(text, "22P02") || postgres.Unavailable(err) {
		t.Errorf("got %q", text)
	}
}

func TestASilentServerCountsAsUnavailable(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	db, err := postgres.Open("postgres://nobody@"+silent.Addr().String()+"/none?connect_timeout=1", postgres.Options{StatementTimeout: time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if err := db.PingContext(t.Context()); !postgres.Unavailable(err) {
		t.Errorf("got %v", err)
	}
}
