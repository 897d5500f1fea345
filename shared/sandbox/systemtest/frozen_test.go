package systemtest

import (
	"syscall"
	"testing"

	"pregresso/shared/roles"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestAWorkerFrozenInsideTheSealLosesItsLockToAnother(t *testing.T) {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	w.Portal()
	w.Decide(person, world.Oppose)
	w.Command("portal", "period", "end", world.Period)

	jam, err := w.DB.BeginTx(t.Context(), nil)
	w.Must(err)
	_, err = jam.Exec(`LOCK outcomes`)
	w.Must(err)
	impatient := world.URLAs(w.DatabaseURL, roles.Worker) + "&idle_in_transaction_session_timeout=3s"
	frozen, err := w.Start("PREGRESSO_DATABASE_URL="+impatient, "worker", "once")
	w.Must(err)
	defer frozen.Kill()
	world.Eventually(t, "the worker is inside the seal", func() bool {
		return testdb.Get[bool](t, w.DB, `SELECT EXISTS (SELECT FROM pg_locks WHERE relation = 'outcomes'::regclass AND NOT granted
			AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))`)
	})
	w.Must(syscall.Kill(frozen.PID(), syscall.SIGSTOP))
	w.Must(jam.Rollback())

	second, err := w.Start("worker", "once")
	w.Must(err)
	world.Eventually(t, "the other worker has finished", func() bool {
		select {
		case <-second.Done():
			return true
		default:
			return false
		}
	})
	w.Must(second.Stop().Err())
	w.Must(syscall.Kill(frozen.PID(), syscall.SIGCONT))
	<-frozen.Done()
	if seals := testdb.Get[int](t, w.DB, `SELECT count(*) FROM seals`); seals != 1 || w.Regions.Count() != 1 {
		t.Errorf("%d seals and %d messages, want one of each", seals, w.Regions.Count())
	}
}
