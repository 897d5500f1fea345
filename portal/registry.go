package main

import (
	"context"
	"fmt"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

type registryCommand struct {
	Show registryShowCommand `cmd:"" help:"Say which registry is in use."`
	Use  registryUseCommand  `cmd:"" help:"Switch to the imported file or to a live registry. Programs set for another give errors until they are restarted."`
}

type registryShowCommand struct{}

func (registryShowCommand) Run(ctx context.Context, core *cli.Core) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error { return showRegistry(ctx, db) })
}

type registryUseCommand struct {
	Registry []string `arg:"" help:"The word 'file', or each address by which programs reach the live registry."`
}

func (c registryUseCommand) Run(ctx context.Context, core *cli.Core) error {
	choice, err := people.ParseChoice(c.Registry)
	if err != nil {
		return cli.BadSetting("<registry>", err)
	}
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		before, err := people.Chosen(ctx, db)
		if err != nil {
			return err
		}
		if err := people.Choose(ctx, db, choice); err != nil {
			return err
		}
		time.Sleep(postgres.Recheck) // Then every running program knows.
		fmt.Printf("Until now: %s. Restart each portal, worker and gate whose PREGRESSO_REGISTRY_URL has to change.\n", before)
		return showRegistry(ctx, db)
	})
}

func showRegistry(ctx context.Context, db *postgres.DB) error {
	choice, err := people.Chosen(ctx, db)
	if err != nil {
		return err
	}
	fmt.Printf("In use: %s.\n", choice)
	if choice.AwaitsImport {
		fmt.Println("No portal, worker or gate runs until you import the full file with `portal import people`.")
	}
	return nil
}
