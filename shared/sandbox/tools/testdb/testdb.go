// Package testdb gives each test its own migrated database, on one PostgreSQL for the package.
package testdb

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/database"
	"pregresso/shared/secret"
)

// Secret is the tests' PREGRESSO_SECRET, and Ring its keys.
var (
	Secret = strings.Repeat("74", 32)
	Ring   = secret.Ring{secret.Secret(strings.Repeat("t", 32))}
)

var (
	server    *database.Server
	admin     *postgres.DB
	databases atomic.Int64
	start     = sync.OnceValue(startServer)
)

// Main runs a package's tests, then cleanups, then stops the server if any test used it. Call it from TestMain.
func Main(m *testing.M, cleanups ...func()) {
	code := m.Run()
	for _, cleanup := range cleanups {
		cleanup()
	}
	if server != nil {
		_ = server.Close()
	}
	os.Exit(code)
}

func startServer() (err error) {
	ctx := context.Background()
	// These tests never crash the machine. Those that stop PostgreSQL start their own.
	server, err = database.Start(ctx, database.Options{Parameters: map[string]string{"fsync": "off", "max_connections": "400"}})
	if err != nil {
		return err
	}
	if admin, err = postgres.Open(server.URL("postgres"), postgres.Options{}); err != nil {
		return err
	}
	if _, err := admin.ExecContext(ctx, `CREATE DATABASE migrated`); err != nil {
		return err
	}
	template, err := postgres.Open(server.URL("migrated"), postgres.Options{})
	if err != nil {
		return err
	}
	defer template.Close()
	_, err = template.Migrate(ctx)
	return err
}

// URL makes a migrated database and returns the superuser's address for it.
func URL(t testing.TB) string { return create(t, "migrated") }

// EmptyURL is like [URL], without the migrations.
func EmptyURL(t testing.TB) string { return create(t, "template0") }

func create(t testing.TB, template string) string {
	t.Helper()
	if err := start(); err != nil {
		t.Fatal(err)
	}
	name := fmt.Sprint("test", databases.Add(1))
	if _, err := admin.ExecContext(t.Context(), "CREATE DATABASE "+name+" TEMPLATE "+template+" STRATEGY file_copy"); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = admin.ExecContext(context.Background(), "DROP DATABASE "+name+" WITH (FORCE)") })
	return server.URL(name)
}

// New makes a migrated database and opens it.
func New(t testing.TB) *postgres.DB { return Open(t, URL(t)) }

// Open opens a pool that closes with the test.
func Open(t testing.TB, url string) *postgres.DB {
	t.Helper()
	db, err := postgres.Open(url, postgres.Options{Connections: 24})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

// Exec runs a statement that must succeed.
func Exec(t testing.TB, db *postgres.DB, query string, args ...any) {
	t.Helper()
	if _, err := db.ExecContext(t.Context(), query, args...); err != nil {
		t.Fatalf("%s: %v", query, err)
	}
}

// Get returns the one value that a query selects.
func Get[T any](t testing.TB, db *postgres.DB, query string, args ...any) T {
	t.Helper()
	var value T
	if err := db.GetContext(t.Context(), &value, query, args...); err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return value
}

// Own starts a server with durable commits for one test, which may stop, crash and restart it.
func Own(t testing.TB) *database.Server {
	t.Helper()
	own, err := database.Start(t.Context(), database.Options{DataDir: filepath.Join(t.TempDir(), "postgres")})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = own.Close() })
	return own
}
