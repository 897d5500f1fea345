//go:build full

package systemtest

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"pregresso/shared/roles"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// documented is the first block of commands under a heading of the deployer's manual.
func documented(t *testing.T, heading string) string {
	t.Helper()
	manual, err := os.ReadFile("../../../docs/backup.md")
	found := regexp.MustCompile("(?s)# " + heading + "\n.*?```sh\n(.*?)```").FindSubmatch(manual)
	if found == nil {
		t.Fatalf("the manual has no commands under %q (error: %v)", heading, err)
	}
	return string(found[1])
}

func TestFullDrillABackupRestoredByTheManualHoldsEveryReceipt(t *testing.T) {
	people, source, spare := population(), testdb.Own(t), testdb.Own(t)
	w := world.ForTestOn(t, source.URL("postgres")).Open(people...)
	w.Portal()
	before := startCrowd(t, people[:len(people)/2], 8, w.Site, pooled(t))
	before.advance()
	before.stop()
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	_, published, err := w.BlockList(t.Context())
	w.Must(err)

	// The backup is taken while people decide in a second period, and restored on another server.
	w.Must(w.OpenPeriod(t.Context(), "second"))
	during := startCrowd(t, people[len(people)/2:], 8, w.Site, pooled(t))
	during.advance()
	shell := program.Program{Path: "bash"}.With("PREGRESSO_SECRET="+w.Secret,
		"PATH="+w.Bin+":"+filepath.Dir(spare.Tool("pg_dump").Path)+":"+os.Getenv("PATH"),
		"SOURCE="+world.URLAs(w.DatabaseURL, roles.Owner), "SERVER="+spare.URL("postgres"), "COPY="+spare.URL("pregresso"))
	follow := func(heading string) {
		w.Must(shell.Run(t.Context(), "-euxo", "pipefail", "-c", "cd '"+w.Dir+"'\n"+documented(t, heading)).Err())
	}
	follow("Back up")
	during.check(w.DB)
	follow("Restore")

	restored := world.ForTestOn(t, spare.URL("pregresso"))
	before.check(restored.DB)
	if _, again, err := restored.BlockList(t.Context()); err != nil || len(again) == 0 || !slices.EqualFunc(again, published, sameEntry) {
		t.Errorf("the copy's block list has %d entries and the source's %d, error %v", len(again), len(published), err)
	}
	restored.Portal()
	restored.Decide(people[0], world.Revoke)
}

func sameEntry(a, b world.Blocked) bool {
	return a.ID == b.ID && a.Region == b.Region && a.OpposedAt.Equal(b.OpposedAt)
}
