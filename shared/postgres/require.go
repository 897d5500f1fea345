package postgres

import (
	"context"
	"sync/atomic"
	"time"
)

// Recheck is the longest that a pool goes on starting statements after a requirement has failed.
const Recheck = 2 * time.Second

// requirement is something that a program's settings must go on agreeing with.
type requirement struct {
	check    func(context.Context, Querier) error
	held     atomic.Pointer[time.Time]
	checking atomic.Bool
}

// unmet is the error of a requirement. It can pass, like an outage.
type unmet struct{ error }

func (e unmet) Unwrap() error { return e.error }

// Require runs check now, and again about every second while the pool is in use. For as long as it
// fails, so does every statement. A name that is already required is left as it is.
func (db *DB) Require(ctx context.Context, name string, check func(context.Context, Querier) error) error {
	if _, known := db.requirements.Load(name); known {
		return nil
	}
	r := &requirement{check: check}
	if err := r.run(ctx, db); err != nil {
		return err
	}
	db.requirements.Store(name, r)
	return nil
}

func (r *requirement) run(ctx context.Context, db *DB) error {
	began := time.Now()
	if err := r.check(ctx, db.DB); err != nil {
		return err
	}
	r.held.Store(&began)
	return nil
}

// admit comes before each statement. Under load one caller renews a check early, and no other waits.
func (db *DB) admit(ctx context.Context) (err error) {
	for _, value := range db.requirements.Range {
		r := value.(*requirement)
		if age := time.Since(*r.held.Load()); age >= Recheck {
			err = r.run(ctx, db)
		} else if age >= Recheck/2 && r.checking.CompareAndSwap(false, true) {
			err = r.run(ctx, db)
			r.checking.Store(false)
		}
		if err != nil {
			return unmet{err}
		}
	}
	return nil
}
