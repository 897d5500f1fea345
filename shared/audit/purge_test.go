package audit_test

import (
	"strings"
	"testing"
	"time"

	"pregresso/shared/audit"
	"pregresso/shared/sandbox/tools/testdb"
)

var (
	expired     = time.Now().AddDate(-1, 0, -2)
	nearlyAYear = time.Now().AddDate(-1, 0, 2)
)

func (f fixture) wantPurged(want int64) {
	f.t.Helper()
	if removed, err := f.Purge(f.t.Context()); err != nil || removed != want {
		f.t.Fatalf("purged %d, %v; want %d", removed, err, want)
	}
}

func TestThePurgeTakesWhatIsOverTwelveMonthsOldAndTheRestStillVerifies(t *testing.T) {
	f := newFixture(t)
	f.wantPurged(0)
	f.lookUps(3, expired)
	stale := f.export(audit.Filter{})
	f.lookUps(2, nearlyAYear)
	export := f.export(audit.Filter{})

	f.wantPurged(3)
	f.wantPurged(0)
	f.wantIntact(2 + 1) // The purge is an entry too.
	if summary, err := f.Verify(t.Context(), strings.NewReader(export)); err != nil || summary.Checkpoints != 2 {
		t.Errorf("got %+v, %v", summary, err)
	}
	if _, err := f.Verify(t.Context(), strings.NewReader(stale)); err == nil {
		t.Error("checkpoints that have all expired passed as proof")
	}

	f.exec(`DELETE FROM audit_log WHERE seq = 4`)
	_, err := f.Verify(t.Context(), nil)
	wantFault(t, err, 4, audit.Removed)
}

func TestALogThatExpiredWholeGoesOn(t *testing.T) {
	f := newFixture(t)
	f.lookUps(2, expired)
	f.wantPurged(2)
	f.lookUps(1, now)
	f.wantIntact(2)
}

func TestBackdatingDoesNotMakeThePurgeEraseEntries(t *testing.T) {
	f := newFixture(t)
	f.lookUps(3, now)
	f.exec(`UPDATE audit_log SET at = at - interval '2 years' WHERE seq < 3`)
	if removed, err := f.Purge(t.Context()); err == nil || removed != 0 {
		t.Errorf("purged %d, %v", removed, err)
	}
	_, err := f.Verify(t.Context(), nil)
	wantFault(t, err, 1, audit.Altered)
}

func TestThePurgeFunctionKeepsYoungEntriesWhateverItIsAsked(t *testing.T) {
	f := newFixture(t)
	f.lookUps(1, expired)
	f.lookUps(2, nearlyAYear)
	if removed := testdb.Get[int](t, f.db, `SELECT purge_audit_log(1000)`); removed != 1 {
		t.Errorf("removed %d entries, want 1", removed)
	}
}
