// Package postgres opens the database with the settings that the guarantees rest on, migrates it,
// and tells an outage from a bug.
package postgres

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"
)

const connectTimeout = 3 * time.Second

// Options shape a pool.
type Options struct {
	// Connections is the pool's size; 0 means 16.
	Connections int
	// StatementTimeout bounds each statement and each wait for the server; 0 leaves them unbounded.
	StatementTimeout time.Duration
	// IdleTimeout is how long the server lets a transaction wait for this program; 0 means a minute.
	IdleTimeout time.Duration
	// ByKey is for pools that only fetch rows by key. Each statement is planned once, and never as
	// a scan: a plan made while a table was empty would outlive the rush that fills it.
	ByKey bool
}

// DB is a pool whose Get, Select, Query and Exec methods prepare each statement once, which saves
// a round trip. Statements are therefore constants: never build one from data.
type DB struct {
	*sqlx.DB
	connector    *connector
	statements   sync.Map
	requirements sync.Map
	confirming   chan struct{}
	confirmed    atomic.Pointer[confirmation]
}

// Open makes a pool. It connects when first used, and again after an outage.
func Open(url string, options Options) (*DB, error) {
	config, err := pq.NewConfig(spreadHosts(url))
	if err != nil {
		// The parser's error can quote the password.
		return nil, errors.New("not a PostgreSQL URL such as postgres://user:password@host/name?sslmode=verify-full")
	}
	applyDefaults(&config)
	settings := sessionSettings(&config, options)
	plain, err := pq.NewConnectorConfig(config)
	if err != nil {
		return nil, err
	}
	plain.Dialer(dialer{patience: options.StatementTimeout})
	connector := &connector{Connector: plain, config: config, settings: settings}

	db := sqlx.NewDb(sql.OpenDB(connector), "postgres")
	if options.Connections == 0 {
		options.Connections = 16
	}
	db.SetMaxOpenConns(options.Connections)
	db.SetMaxIdleConns(options.Connections)
	db.SetConnMaxLifetime(30 * time.Minute)
	db.SetConnMaxIdleTime(time.Minute) // Behind a pooler, another program may be waiting for it.
	return &DB{DB: db, connector: connector, confirming: make(chan struct{}, 1)}, nil
}

func applyDefaults(config *pq.Config) {
	if config.SSLMode == "" {
		config.SSLMode = pq.SSLModeVerifyFull
		if isLocal(config.Host) && len(config.Multi) == 0 {
			config.SSLMode = pq.SSLModeDisable
		}
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	if config.TargetSessionAttrs == "" && len(config.Multi) > 0 {
		config.TargetSessionAttrs = pq.TargetSessionAttrsReadWrite
	}
	config.ApplicationName = cmp.Or(config.ApplicationName, "pregresso")
}

func isLocal(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || strings.HasPrefix(host, "/") || err == nil && address.IsLoopback()
}

// InTx runs work in a transaction, and commits it unless work fails.
func (db *DB) InTx(ctx context.Context, work func(*sqlx.Tx) error) error {
	if err := db.admit(ctx); err != nil {
		return err
	}
	tx, err := db.BeginTxx(ctx, nil)
	if err != nil {
		return fmt.Errorf("begin: %w", err)
	}
	defer tx.Rollback() //nolint:errcheck // Does nothing after a commit; otherwise work's error is the cause.
	if err := work(tx); err != nil {
		return err
	}
	unconfirmed := db.connector.unconfirmed.Load()
	if err := tx.Commit(); err != nil || db.connector.unconfirmed.Load() == unconfirmed {
		return err
	}
	return db.Confirm(ctx)
}

// Durable is the statement that has its transaction wait for the disk, whatever the server's default.
const Durable = `SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`

// Querier is a [DB] or a transaction.
type Querier interface {
	GetContext(ctx context.Context, dest any, query string, args ...any) error
	SelectContext(ctx context.Context, dest any, query string, args ...any) error
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// Each calls scan for every row of a query, in constant memory.
func Each(ctx context.Context, q Querier, scan func(*sql.Rows) error, query string, args ...any) error {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// Texts passes a list of strings as a text[] parameter.
func Texts[S ~string](values []S) pq.StringArray {
	array := make(pq.StringArray, len(values))
	for i, value := range values {
		array[i] = string(value)
	}
	return array
}
