package postgres

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
)

// pqConn is all that database/sql looks for in a connection of lib/pq.
type pqConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.ExecerContext
	driver.QueryerContext
	driver.NamedValueChecker
	driver.Pinger
	driver.SessionResetter
	driver.Validator
}

type conn struct {
	pqConn
	connector *connector
	pid       int64
	standby   bool
}

func (c *conn) prepare(ctx context.Context) error {
	row, err := queryRow(ctx, c, `SELECT pg_backend_pid(), pg_is_in_recovery(), `+serverIdentity+`, `+c.connector.settings)
	if err != nil {
		return fmt.Errorf("prepare the session: %w", err)
	}
	c.pid, c.standby = row[0].(int64), row[1].(bool)
	if c.refused() {
		return ErrStandby
	}
	c.connector.server.Store(row[2])
	return c.releaseAbandoned(ctx)
}

// releaseAbandoned keeps the server's processes to the size of the pool. One that waits for a
// standby heeds no time-out, and does not notice that its client has left.
func (c *conn) releaseAbandoned(ctx context.Context) error {
	pids := c.connector.takeAbandoned()
	if len(pids) == 0 {
		return nil
	}
	list, _ := pids.Value() // It never fails.
	_, err := c.ExecContext(ctx, `SELECT pg_cancel_backend(pid) FROM pg_stat_activity
		WHERE pid = ANY ($1) AND usename = current_user AND wait_event = 'SyncRep'`, []driver.NamedValue{{Ordinal: 1, Value: list}})
	if Unavailable(err) {
		c.connector.abandon(pids...)
		return err
	}
	return nil // A server that forbids cancelling can still be used.
}

func (c *conn) refused() bool { return c.standby && c.connector.primaryOnly.Load() }

// ResetSession runs before each reuse.
func (c *conn) ResetSession(ctx context.Context) error {
	if c.refused() {
		return driver.ErrBadConn
	}
	return c.pqConn.ResetSession(ctx)
}

// Close notes a connection that may have left a commit waiting.
func (c *conn) Close() error {
	if !c.IsValid() {
		c.connector.broken.Add(1)
		c.connector.abandon(c.pid)
	}
	return c.pqConn.Close()
}

func queryRow(ctx context.Context, conn driver.QueryerContext, query string) ([]driver.Value, error) {
	rows, err := conn.QueryContext(ctx, query, nil)
	if err != nil {
		return nil, err
	}
	row := make([]driver.Value, len(rows.Columns()))
	return row, errors.Join(rows.Next(row), rows.Close())
}
