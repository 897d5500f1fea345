package testdb

import (
	"testing"
	"time"

	"pregresso/shared/postgres"
)

// Clock is what clock_timestamp() returns in one database. With it a test can stand on the last
// microsecond of a window, or live through years, with no hook in the product.
type Clock struct {
	t  testing.TB
	db *postgres.DB
}

// StopClock replaces clock_timestamp(). Call it before any statement that reads the clock is prepared.
// Column defaults keep the real one.
func StopClock(t testing.TB, db *postgres.DB, at time.Time) Clock {
	t.Helper()
	// A sequence, because it is outside transactions as a clock is.
	Exec(t, db, `CREATE SEQUENCE test_clock;
		ALTER FUNCTION pg_catalog.clock_timestamp RENAME TO real_clock_timestamp;
		CREATE FUNCTION pg_catalog.clock_timestamp() RETURNS timestamptz LANGUAGE sql SECURITY DEFINER
		RETURN timestamptz 'epoch' + pg_sequence_last_value('test_clock') * interval '1 microsecond'`)
	clock := Clock{t, db}
	clock.Set(at)
	return clock
}

// Set moves the clock.
func (c Clock) Set(at time.Time) {
	c.t.Helper()
	Exec(c.t, c.db, `SELECT setval('test_clock', $1)`, at.UnixMicro())
}
