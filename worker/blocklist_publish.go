package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"pregresso/shared/audit"
	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

type publishCommand struct {
	Force bool `help:"Do not wait for regions that have not acknowledged. The manifest names them and the access log records it."`
	publishSettings
	cli.Confirmation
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
		if err := c.confirmForce(ctx, db); err != nil {
			return err
		}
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

// confirmForce asks only if some region has yet to answer: otherwise --force changes nothing.
func (c *publishCommand) confirmForce(ctx context.Context, db *postgres.DB) error {
	regions, err := notify.Status(ctx, db)
	var owed []string
	for _, r := range regions {
		if messages := r.Waiting + r.Parked; messages > 0 {
			owed = append(owed, fmt.Sprintf("%s (%d)", r.Name, messages))
		}
	}
	if err != nil || len(owed) == 0 {
		return err
	}
	return c.Confirm(ctx, "The list will be published without waiting for these regions' messages: %s. A version cannot be withdrawn.",
		strings.Join(owed, ", "))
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
