package postgres

import (
	"context"
	"database/sql/driver"
	"errors"

	"github.com/lib/pq"
)

// ErrSharedSession means that a pooler lends one session to several clients, which would lose their
// settings and run each other's prepared statements.
var ErrSharedSession = errors.New("it leads to a connection pooler in transaction or statement mode: " +
	"give this database pool_mode = session in PgBouncer, or connect to PostgreSQL directly")

// CheckSessions fails if connections do not have a server process each. No pooler tells its mode,
// so two connections ask in turns who serves them. A pooler that hands out the process last used
// gives both the same one, and a pooler that rotates gives one of them two.
func (db *DB) CheckSessions(ctx context.Context) error {
	connector, err := pq.NewConnectorConfig(db.connector.config)
	if err != nil {
		return err
	}
	connector.Dialer(dialer{patience: connectTimeout})
	var clients [2]driver.Conn
	for i := range clients {
		client, err := connector.Connect(ctx)
		if err != nil {
			return nil // A server with no connection to spare is no pooler.
		}
		defer client.Close()
		clients[i] = client
	}
	var pids [2]driver.Value
	for _, i := range []int{0, 0, 1, 1, 0, 1, 0, 0, 1, 1, 0, 1} {
		row, err := queryRow(ctx, clients[i].(pqConn), `SELECT pg_backend_pid()`)
		if err != nil {
			return nil // A pooler that keeps the second client waiting shares nothing.
		}
		if row[0] == pids[1-i] || pids[i] != nil && row[0] != pids[i] {
			return ErrSharedSession
		}
		pids[i] = row[0]
	}
	return nil
}
