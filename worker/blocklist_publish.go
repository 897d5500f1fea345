package main

import (
	"context"
	"errors"
	"fmt"

	"pregresso/shared/audit"
	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/blocklist"
)

type publishCommand struct {
	Force bool `help:"Do not wait for regions that have not acknowledged. The manifest names them and the access log records it."`
	publishSettings
}

// Run is for when a region stays down. Without --force it does only what a running worker would.
func (c *publishCommand) Run(ctx context.Context, core *cli.Core) error {
	ring, err := core.Ring()
	if err != nil {
		return err
	}
	key, err := c.key(core)
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 2})
	if err != nil {
		return err
	}
	defer db.Close()
	if err := c.agree(ctx, core, db); err != nil {
		return err
	}

	var manifest *blocklist.Manifest
	if c.Force {
		manifest, err = blocklist.Force(ctx, db, key, func(m blocklist.Manifest) error {
			return audit.New(db, ring).RecordCommand(ctx, forcedEntry(m))
		})
	} else {
		manifest, err = blocklist.Publish(ctx, db, key)
	}
	if err != nil {
		return err
	}
	if manifest != nil {
		fmt.Printf("Published %s, signed with key %s.\n", describe(*manifest), manifest.KeyID)
		printDebts(*manifest)
	}
	if err := c.shelf().Update(ctx, db); err != nil {
		return err
	}

	switch waiting, err := blocklist.Unpublished(ctx, db); {
	case err != nil:
		return err
	case waiting > 0:
		return errors.New("a seal still waits for its regions: see `worker status`, or add --force")
	case manifest == nil:
		fmt.Println("There is nothing new to publish.")
	}
	return nil
}

// forcedEntry is the access log's text. It fits an entry even with all 22 regions.
func forcedEntry(m blocklist.Manifest) string {
	text := fmt.Sprintf("worker blocklist publish --force: version %d", m.Version)
	separator := " without "
	for _, debt := range m.Unacknowledged {
		text += separator + string(debt.Region)
		separator = ", "
	}
	return text
}
