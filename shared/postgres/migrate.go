package postgres

import (
	"context"
	"errors"
	"fmt"

	"github.com/lib/pq"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"

	"pregresso/migrations"
)

func (db *DB) migrator() (*goose.Provider, error) {
	locker, err := lock.NewPostgresSessionLocker(lock.WithLockTimeout(1, 600))
	if err != nil {
		return nil, err
	}
	return goose.NewProvider(goose.DialectPostgres, db.DB.DB, migrations.Files, goose.WithSessionLocker(locker))
}

// Migrate brings the schema up to date and returns the files it applied. Concurrent runs take turns.
func (db *DB) Migrate(ctx context.Context) ([]string, error) {
	migrator, err := db.migrator()
	if err != nil {
		return nil, err
	}
	results, err := migrator.Up(ctx)
	applied := make([]string, len(results))
	for i, result := range results {
		applied[i] = result.Source.Path
	}
	return applied, err
}

// CheckSchema fails unless every migration of this build has been applied. A newer schema passes,
// so that old instances can keep serving during a rolling upgrade.
func (db *DB) CheckSchema(ctx context.Context) error {
	have, want, err := db.SchemaVersions(ctx)
	if err == nil && have < want {
		return fmt.Errorf("the database schema is at version %d and this program needs %d: run `portal migrate`", have, want)
	}
	return err
}

// SchemaVersions gives the database's last migration, and this build's.
func (db *DB) SchemaVersions(ctx context.Context) (have, want int64, err error) {
	migrator, err := db.migrator()
	if err != nil {
		return 0, 0, err
	}
	sources := migrator.ListSources()

	// Asking goose would create its table, which the applications' roles may not do.
	err = db.GetContext(ctx, &have, `SELECT coalesce(max(version_id), 0) FROM goose_db_version WHERE is_applied`)
	if server, ok := errors.AsType[*pq.Error](err); err != nil && (!ok || server.Code.Name() != "undefined_table") {
		return 0, 0, fmt.Errorf("reach the database: %w", err)
	}
	return have, sources[len(sources)-1].Version, nil
}
