package audit_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"pregresso/shared/audit"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/secret"
)

func TestMain(m *testing.M) { testdb.Main(m) }

type fixture struct {
	*audit.Log
	t  *testing.T
	db *postgres.DB
}

func newFixture(t *testing.T) fixture {
	t.Parallel()
	db := testdb.New(t)
	return fixture{audit.New(db, testdb.Ring), t, db}
}

// lookUps records count look-ups, of the first made-up people, dated at.
func (f fixture) lookUps(count int, at time.Time) {
	f.t.Helper()
	for n := range count {
		event := audit.Event{Actor: "operator", Address: "192.0.2.1", Action: audit.LookUp, Person: madeup.FiscalCode(n), At: at}
		if err := f.Record(f.t.Context(), event); err != nil {
			f.t.Fatal(err)
		}
	}
}

func (f fixture) exec(query string) { f.t.Helper(); testdb.Exec(f.t, f.db, query) }

func (f fixture) export(filter audit.Filter) string {
	f.t.Helper()
	var out bytes.Buffer
	if err := f.Export(f.t.Context(), &out, filter); err != nil {
		f.t.Fatal(err)
	}
	return out.String()
}

func (f fixture) wantIntact(entries int64) {
	f.t.Helper()
	if summary, err := f.Verify(f.t.Context(), nil); err != nil || summary.Entries() != entries {
		f.t.Fatalf("got %+v, %v; want %d sound entries", summary, err, entries)
	}
}

func wantFault(t *testing.T, err error, seq int64, harm audit.Harm) {
	t.Helper()
	if fault, ok := errors.AsType[*audit.Fault](err); !ok || fault.Seq != seq || fault.Harm != harm {
		t.Errorf("got %v, want entry %d %s", err, seq, harm)
	}
}

var now time.Time // The zero time stands for the database's clock.

func TestConcurrentWritersLeaveOneChain(t *testing.T) {
	f := newFixture(t)
	f.wantIntact(0)
	var writers errgroup.Group
	for range 60 {
		writers.Go(func() error { return f.Record(t.Context(), audit.Event{Actor: "operator", Action: audit.SignIn}) })
	}
	if err := writers.Wait(); err != nil {
		t.Fatal(err)
	}
	f.wantIntact(60)
}

func TestAnyTextIsStoredAndExportedOnOneLine(t *testing.T) {
	f := newFixture(t)
	event := audit.Event{Actor: "a\x00b\xff\n\"c\"", Action: audit.Command, Detail: strings.Repeat("è", 5000)}
	if err := f.Record(t.Context(), event); err != nil {
		t.Fatal(err)
	}
	f.wantIntact(1)
	line := f.export(audit.Filter{})
	var entry audit.Entry
	if err := json.Unmarshal([]byte(line), &entry); err != nil || strings.Count(line, "\n") != 1 {
		t.Fatalf("%v in %q", err, line)
	}
	if entry.Actor != "a\uFFFDb\uFFFD\n\"c\"" || entry.Detail != strings.Repeat("è", 200) {
		t.Errorf("got %+v", entry)
	}
}

func TestAPersonAppearsOnlyAsAPseudonymThatTheKeyCanFind(t *testing.T) {
	f := newFixture(t)
	f.lookUps(3, now)
	f.lookUps(2, now)
	if all := f.export(audit.Filter{}); strings.Contains(all, "TST") {
		t.Errorf("a fiscal code is in the log: %s", all)
	}
	for filter, want := range map[audit.Filter]int{
		{}: 5, {After: 3}: 2, {Person: madeup.FiscalCode(1)}: 2, {Person: madeup.FiscalCode(2)}: 1, {Person: madeup.FiscalCode(9)}: 0,
	} {
		if got := strings.Count(f.export(filter), "\n"); got != want {
			t.Errorf("%+v gave %d entries, want %d", filter, got, want)
		}
	}
}

func TestTheChainSurvivesAChangeOfSecret(t *testing.T) {
	f := newFixture(t)
	f.lookUps(2, now)
	fresh := secret.Secret(strings.Repeat("n", 32))
	f.Log = audit.New(f.db, secret.Ring{fresh, testdb.Ring[0]})
	f.lookUps(2, now)
	f.wantIntact(4)
	if got := strings.Count(f.export(audit.Filter{Person: madeup.FiscalCode(0)}), "\n"); got != 2 {
		t.Errorf("found %d of the person's 2 entries", got)
	}
	if _, err := audit.New(f.db, secret.Ring{fresh}).Verify(t.Context(), nil); !errors.Is(err, secret.ErrUnknownKey) {
		t.Errorf("without the old secret: got %v", err)
	}
}
