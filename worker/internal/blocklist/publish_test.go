package blocklist_test

import (
	"errors"
	"slices"
	"testing"

	"golang.org/x/sync/errgroup"

	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/worker/internal/blocklist"
)

func TestASealIsPublishedOnceItsOwnMessagesAreAcknowledged(t *testing.T) {
	s := newScene(t)
	s.seal("period", "B 030", "A 120", "C 120")
	s.acknowledge("AB")
	s.publish(0)

	s.seal("personal", "D 030")
	s.publish(0)
	s.acknowledge("D")
	s.publish(1)
	s.want("blocklist.csv", "A,120 B,030 D,030")

	s.acknowledge("C")
	s.publish(2)
	s.publish(0)
	s.want("blocklist.csv", "A,120 B,030 C,120 D,030", "changes.csv", "added,C,120",
		"regions/030/blocklist.csv", "B,030 D,030", "regions/030/changes.csv", "", "regions/001/blocklist.csv", "")
}

func TestRevocationsMovesAndNewCodesShowAmongTheChanges(t *testing.T) {
	s := newScene(t)
	s.seal("period", "A 030", "B 030", "C 030")
	s.acknowledge("ABC")
	s.publish(1)

	s.seal("registry", "B 120") // Its new region has not answered, and it stays listed.
	s.exec(`UPDATE outcomes SET previous_ids = '{Z}' WHERE person_id = 'C'`)
	s.revoke("A")
	s.publish(2)
	s.want("blocklist.csv", "B,120 C,030 Z,030", "changes.csv", "removed,A,030 removed,B,030 added,B,120 added,Z,030",
		"regions/120/changes.csv", "added,B,120")
	if m, err := blocklist.Load(t.Context(), s.db, 2); err != nil || m.Entries != 3 || m.Added != 2 || m.Removed != 2 {
		t.Errorf("%+v, %v", m.Manifest, err)
	}

	s.acknowledge("B")
	s.seal("personal", "A 030") // What was acknowledged before the revocation does not count.
	s.publish(0)
	s.acknowledge("A")
	s.publish(3)
	s.want("changes.csv", "added,A,030")
}

func TestAnEmptyPeriodGivesAVersionAndASmallSealThatChangesNothingDoesNot(t *testing.T) {
	s := newScene(t)
	s.seal("personal")
	s.publish(0)
	s.seal("period")
	s.publish(1)
	s.want("blocklist.csv", "")

	s.seal("personal", "A 030")
	s.revoke("A") // Its message is no longer waited for.
	s.publish(0)
	if left, err := blocklist.Unpublished(t.Context(), s.db); left != 0 || err != nil {
		t.Errorf("%d seals are left: %v", left, err)
	}
}

func TestManyWorkersPublishOneVersion(t *testing.T) {
	s := newScene(t)
	s.seal("period", "A 030")
	s.acknowledge("A")
	var workers errgroup.Group
	for range 8 {
		workers.Go(func() error {
			_, err := blocklist.Publish(t.Context(), s.db, key)
			return err
		})
	}
	s.must(workers.Wait())
	if versions := testdb.Get[int](t, s.db, `SELECT count(*) FROM blocklist_versions`); versions != 1 {
		t.Errorf("%d versions", versions)
	}
}

func TestAForcedVersionListsEveryoneNamesTheRegionAndNeedsItsWitness(t *testing.T) {
	s := newScene(t)
	s.seal("period", "A 030", "B 120", "C 120")
	s.acknowledge("A")
	unrecorded := errors.New("the log is full")
	if _, err := blocklist.Force(t.Context(), s.db, key, func(blocklist.Manifest) error { return unrecorded }); !errors.Is(err, unrecorded) {
		t.Fatal(err)
	}
	manifest, err := blocklist.Force(t.Context(), s.db, key, func(blocklist.Manifest) error { return nil })
	s.must(err)
	if want := []blocklist.Debt{{Region: "120", Name: "Lazio", Messages: 2}}; manifest.Version != 1 || !slices.Equal(manifest.Unacknowledged, want) {
		t.Errorf("version %d names %+v", manifest.Version, manifest.Unacknowledged)
	}

	s.revoke("A")
	s.publish(2)
	s.want("blocklist.csv", "B,120 C,120")
}

func TestAVersionIsCommittedDurablyWhateverTheServersDefault(t *testing.T) {
	s := newScene(t)
	s.db.SetMaxOpenConns(1)
	s.exec(`SET synchronous_commit = off;
		ALTER TABLE blocklist_versions ADD durable boolean DEFAULT current_setting('synchronous_commit') = 'on' CHECK (durable)`)
	s.seal("period")
	s.publish(1)
}
