package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"text/tabwriter"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/notify"
)

type checkCommand struct {
	regionFilter
	clientSettings
}

// Run calls all the regions at once.
func (c *checkCommand) Run(ctx context.Context, core *cli.Core) error {
	regions, err := c.regions()
	if err != nil {
		return err
	}
	config, err := c.tls()
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	endpoints, err := notify.Endpoints(ctx, db)
	if err != nil {
		return err
	}
	warnOfSharedURLs(endpoints)
	endpoints = slices.DeleteFunc(endpoints, func(e notify.Endpoint) bool { return !slices.Contains(regions, e.Region) })

	reports, failures := make([]string, len(endpoints)), make([]*notify.Failure, len(endpoints))
	var calls sync.WaitGroup
	for i, endpoint := range endpoints {
		calls.Go(func() { reports[i], failures[i] = notify.Check(ctx, endpoint, config) })
	}
	calls.Wait()

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	failed := 0
	for i, endpoint := range endpoints {
		verdict := "ok"
		if failures[i] != nil {
			verdict, reports[i] = "FAILED", failures[i].String()
			failed++
		}
		fmt.Fprintf(table, "%s %s\t%s\t%s\n", endpoint.Region, endpoint.Region.Name(), verdict, reports[i])
	}
	if failed > 0 {
		err = fmt.Errorf("regions that cannot be notified: %d of %d", failed, len(endpoints))
	}
	return errors.Join(table.Flush(), err)
}
