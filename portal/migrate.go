package main

import (
	"context"
	"fmt"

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
	err = migrate(ctx, db)
	if refusal, denied := postgres.Denied(err); denied {
		return fmt.Errorf("migrate: this takes the owner's database account: %w", refusal)
	} else if err != nil {
		return fmt.Errorf("migrate: %w", err)
	}
	return core.Record(ctx, db)
}

func migrate(ctx context.Context, db *postgres.DB) error {
	applied, err := db.Migrate(ctx)
	for _, name := range applied {
		fmt.Println("Applied", name)
	}
	if err != nil {
		return err
	}
	have, want, err := db.SchemaVersions(ctx)
	if err != nil {
		return err
	}
	if have > want { // Granting would take away the privileges that the newer release needs.
		fmt.Printf("The schema is at version %d, which is newer than this program's %d. Nothing was changed.\n", have, want)
		return nil
	}
	granted, err := roles.Grant(ctx, db)
	if err != nil {
		return err
	}
	if granted {
		fmt.Println("Set the privileges of the database roles.")
	}
	fmt.Println("The schema is up to date.")
	return nil
}
