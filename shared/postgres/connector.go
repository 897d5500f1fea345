package postgres

import (
	"context"
	"database/sql/driver"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/lib/pq"
)

// ErrStandby means that the server is a copy, which may lack the newest decisions.
var ErrStandby = errors.New("the database server is a standby, which may be behind: PREGRESSO_DATABASE_URL must lead to the primary")

// connector makes a pool's connections, and keeps what they learn about the server.
type connector struct {
	driver.Connector
	config   pq.Config
	settings string

	primaryOnly atomic.Bool
	server      atomic.Value // When the server last connected to was started, which tells it from any other.
	unconfirmed atomic.Int64 // Commits that stopped waiting for a standby.
	broken      atomic.Int64 // Connections given up on.

	mu        sync.Mutex
	abandoned pq.Int64Array // The server processes of broken connections.
}

const serverIdentity = `extract(epoch FROM pg_postmaster_start_time())::text`

// RequirePrimary makes every statement fail for as long as the server is a standby. A server
// becomes one only by restarting, so it is enough to ask once for each connection.
func (db *DB) RequirePrimary() { db.connector.primaryOnly.Store(true) }

// Connect implements [driver.Connector].
func (c *connector) Connect(ctx context.Context) (driver.Conn, error) {
	raw, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	pq.SetNoticeHandler(raw, func(notice *pq.Error) {
		if notice.Routine == "SyncRepWaitForLSN" { // The message itself may be in any language.
			c.unconfirmed.Add(1)
		}
	})
	opened := &conn{pqConn: raw.(pqConn), connector: c}
	if err := opened.prepare(ctx); err != nil {
		_ = raw.Close()
		return nil, err
	}
	return opened, nil
}

func (c *connector) abandon(pids ...int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.abandoned = append(c.abandoned, pids...)
}

func (c *connector) takeAbandoned() (pids pq.Int64Array) {
	c.mu.Lock()
	defer c.mu.Unlock()
	pids, c.abandoned = c.abandoned, nil
	return pids
}
