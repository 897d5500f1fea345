package postgres

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/lib/pq"
)

// Unavailable reports whether err means "try again later" and not a fault in our code.
func Unavailable(err error) bool {
	if _, ok := errors.AsType[unmet](err); ok {
		return true
	}
	if server, ok := errors.AsType[*pq.Error](err); ok {
		// Connection, authorisation, rollback, resources, operator intervention, I/O; a standby; an idle transaction.
		classes := []string{"08", "28", "40", "53", "57", "58"}
		return slices.Contains(classes, string(server.Code.Class())) || server.Code == "25006" || server.Code == "25P03"
	}
	if _, ok := errors.AsType[net.Error](err); ok {
		return true
	}
	causes := []error{driver.ErrBadConn, sql.ErrConnDone, io.EOF, io.ErrUnexpectedEOF, context.DeadlineExceeded, ErrStandby, ErrUnconfirmed}
	return slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) }) ||
		err != nil && strings.Contains(err.Error(), "pq: could not connect to any of the hosts")
}

// Denied returns the server's own error, if err is its refusal of a privilege.
func Denied(err error) (*pq.Error, bool) {
	server, ok := errors.AsType[*pq.Error](err)
	return server, ok && server.Code.Name() == "insufficient_privilege"
}

// Scrub is err's text without the values that PostgreSQL quotes in its data exceptions.
func Scrub(err error) string {
	text := err.Error()
	if server, ok := errors.AsType[*pq.Error](err); ok && server.Code.Class() == "22" {
		return strings.ReplaceAll(text, server.Message, server.Code.Name())
	}
	return text
}

// dialer makes connections that give up on a silent server. lib/pq cancels a query by asking the
// server to, so on its own it waits for ever when the server is gone.
type dialer struct{ patience time.Duration }

func (d dialer) Dial(network, address string) (net.Conn, error) {
	return d.DialTimeout(network, address, connectTimeout)
}

func (d dialer) DialTimeout(network, address string, timeout time.Duration) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	return d.DialContext(ctx, network, address)
}

func (d dialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	keepAlive := net.KeepAliveConfig{Enable: true, Idle: 10 * time.Second, Interval: 5 * time.Second, Count: 3}
	conn, err := (&net.Dialer{KeepAliveConfig: keepAlive}).DialContext(ctx, network, address)
	if err != nil || d.patience == 0 {
		return conn, err
	}
	// The margin lets the server's own time-out speak first.
	return &impatientConn{Conn: conn, patience: d.patience + time.Second}, nil
}

type impatientConn struct {
	net.Conn
	patience   time.Duration
	connecting bool // lib/pq has set its own, shorter deadline for the handshake.
}

func (c *impatientConn) SetDeadline(t time.Time) error {
	c.connecting = !t.IsZero()
	return c.Conn.SetDeadline(t)
}

func (c *impatientConn) Read(p []byte) (int, error) {
	if !c.connecting {
		if err := c.SetReadDeadline(time.Now().Add(c.patience)); err != nil {
			return 0, err
		}
	}
	return c.Conn.Read(p)
}
