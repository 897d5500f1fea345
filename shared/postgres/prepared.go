package postgres

import (
	"context"
	"database/sql"

	"github.com/jmoiron/sqlx"
)

func (db *DB) prepared(ctx context.Context, query string) (*sqlx.Stmt, error) {
	if err := db.admit(ctx); err != nil {
		return nil, err
	}
	if known, ok := db.statements.Load(query); ok {
		return known.(*sqlx.Stmt), nil
	}
	statement, err := db.PreparexContext(ctx, query)
	if err != nil {
		return nil, err
	}
	if known, raced := db.statements.LoadOrStore(query, statement); raced {
		return known.(*sqlx.Stmt), statement.Close()
	}
	return statement, nil
}

// GetContext scans one row into dest.
func (db *DB) GetContext(ctx context.Context, dest any, query string, args ...any) error {
	statement, err := db.prepared(ctx, query)
	if err != nil {
		return err
	}
	return statement.GetContext(ctx, dest, args...)
}

// SelectContext scans every row into dest.
func (db *DB) SelectContext(ctx context.Context, dest any, query string, args ...any) error {
	statement, err := db.prepared(ctx, query)
	if err != nil {
		return err
	}
	return statement.SelectContext(ctx, dest, args...)
}

// QueryContext runs a query whose rows the caller reads and closes.
func (db *DB) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	statement, err := db.prepared(ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.QueryContext(ctx, args...)
}

// ExecContext runs a statement. Without arguments it is not prepared, so it may be a script.
func (db *DB) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	if len(args) == 0 {
		if err := db.admit(ctx); err != nil {
			return nil, err
		}
		return db.DB.ExecContext(ctx, query)
	}
	statement, err := db.prepared(ctx, query)
	if err != nil {
		return nil, err
	}
	return statement.ExecContext(ctx, args...)
}
