package consent_test

import (
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/sandbox/tools/testdb"
)

// The deadline race: a decision passes the deadline check, and commits after the register was read.
// These tests do not hope to hit it. A trigger holds writers between their check and their commit
// until whatever closes the window has either finished or is waiting for them.

const stragglers = 12

// race is a crowd that opposes across a closing instant.
type race struct {
	*scene
	writers  errgroup.Group
	release  func()
	mutex    sync.Mutex
	receipts map[ident.ID]bool // Whether each person got a receipt, or a refusal.
}

// startRace leaves writers stalled at the last instant before closes, and the clock on closes.
func startRace(s *scene, closes time.Time, changes ...func(*people.Person)) *race {
	r := &race{scene: s, receipts: map[ident.ID]bool{}}
	testdb.Exec(s.t, s.db, `CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
		'BEGIN PERFORM pg_advisory_xact_lock_shared(99, 0); RETURN NEW; END';
		CREATE TRIGGER stall BEFORE INSERT ON decisions FOR EACH ROW EXECUTE FUNCTION stall()`)
	s.clock.Set(closes.Add(-tick))
	var files []consent.File
	for range stragglers + 8 {
		files = append(files, s.file(s.person(changes...)))
	}
	early, stalled, late := files[:4], files[4:4+stragglers], files[4+stragglers:]
	r.oppose(early)
	s.must(r.writers.Wait())

	hold, err := s.db.BeginTx(s.t.Context(), nil)
	s.must(err)
	r.release = func() { s.must(hold.Rollback()) }
	_, err = hold.Exec(`SELECT pg_advisory_xact_lock(99, 0)`)
	s.must(err)
	r.oppose(stalled)
	r.waitUntil(func() bool { return r.waiting("ShareLock") == stragglers })

	s.clock.Set(closes)
	r.oppose(late)
	return r
}

func (r *race) oppose(files []consent.File) {
	for _, file := range files {
		r.writers.Go(func() error {
			_, err := r.Record(r.t.Context(), file, consent.Request{Value: consent.Opposed, Via: consent.ViaCard, Seen: file.Standing().Receipt})
			r.mutex.Lock()
			defer r.mutex.Unlock()
			if r.receipts[file.Person.ID] = err == nil; errors.Is(err, consent.ErrClosed) {
				return nil
			}
			return err
		})
	}
}

func (r *race) waiting(mode string) int {
	return testdb.Get[int](r.t, r.db, `SELECT count(*) FROM pg_locks l JOIN pg_database d ON d.oid = l.database
		WHERE datname = current_database() AND locktype = 'advisory' AND mode = $1 AND NOT granted`, mode)
}

func (r *race) waitUntil(condition func() bool) {
	r.t.Helper()
	for limit := time.Now().Add(time.Minute); !condition(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(limit) {
			r.t.Fatal("the race is stuck")
		}
	}
}

// against runs rival, and lets the writers go once it has finished or waits for them.
func (r *race) against(rival func() error) {
	r.t.Helper()
	done := make(chan error, 1)
	go func() { done <- rival() }()
	r.waitUntil(func() bool { return len(done) > 0 || r.waiting("ExclusiveLock") > 0 })
	r.release()
	r.must(errors.Join(<-done, r.writers.Wait()))
}

func (r *race) sealDue() error {
	_, err := r.SealDue(r.t.Context())
	return err
}

// lost counts the people who hold a receipt that is not honoured. Honouring a refusal fails the test.
func (r *race) lost(honoured []ident.ID) (lost int) {
	r.t.Helper()
	acknowledged := 0
	for id, receipt := range r.receipts {
		switch {
		case receipt && !slices.Contains(honoured, id):
			lost++
		case !receipt && slices.Contains(honoured, id):
			r.t.Error("a refused decision took effect")
		}
		if receipt {
			acknowledged++
		}
	}
	if acknowledged < 4+stragglers {
		r.t.Errorf("only %d decisions made in time got a receipt", acknowledged)
	}
	return lost
}

// notified is everyone in the outbox, after one more pass of the worker.
func (r *race) notified() (ids []ident.ID) {
	r.seal()
	r.must(r.db.SelectContext(r.t.Context(), &ids, `SELECT person_id FROM outbox`))
	return ids
}
