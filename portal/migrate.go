package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/lib/pq"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/shared/roles"
)

type migrateCommand struct{}

func (migrateCommand) Run(ctx context.Context, core *cli.Core) error {
	db, err := core.OpenUnchecked(ctx, postgres.Options{})
	if err != nil {
		return err
	}
	defer db.Close()

	if err := core.CheckSecret(ctx, db); err != nil {
		return err
	}
	applied, err := db.Migrate(ctx)
	for _, name := range applied {
		fmt.Println("Applied", name)
	}
	if server, ok := errors.AsType[*pq.Error](err); ok && server.Code.Name() == "insufficient_privilege" {
		return fmt.Errorf("migrate: this takes the owner's database account: %w", err)
	} else if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	granted, err := roles.Grant(ctx, db)
	if err != nil {
		return err
	}
	if granted {
		fmt.Println("Set the privileges of the database roles.")
	}
	fmt.Println("The schema is up to date.")
	return core.Record(ctx, db)
}
