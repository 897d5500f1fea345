package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"pregresso/shared/cli"
	"pregresso/shared/imports"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/notify"
)

type importRegionsCommand struct{ imports.Flags }

// Help is the long text of --help.
func (*importRegionsCommand) Help() string {
	return `Columns, in any order and in English or Italian: region and url (required); concurrency (calls at once, 8 if empty);
rate (messages a second, unlimited if empty); timeout (seconds for a call, 15 if empty); authority (a PEM file, relative to
this one, trusted for that region in place of PREGRESSO_REGION_CA).

A column that the file lacks keeps its stored values. Running workers follow the change within seconds.`
}

// Run imports the file, whole or not at all, and names the regions that still cannot be notified.
func (c *importRegionsCommand) Run(ctx context.Context, core *cli.Core) error {
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	if err := c.Flags.Run(ctx, db, notify.Import(filepath.Dir(c.File))); err != nil || c.DryRun {
		return err
	}
	endpoints, err := notify.Endpoints(ctx, db)
	warnOfSharedURLs(endpoints)
	var missing []string
	for _, endpoint := range endpoints {
		if endpoint.URL == "" {
			missing = append(missing, string(endpoint.Region))
		}
	}
	if len(missing) > 0 {
		fmt.Printf("Still without a URL, so their messages will wait: %s.\n", strings.Join(missing, ", "))
	}
	return err
}
