package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/tally"
	"pregresso/worker/internal/notify"
)

type rehearseCommand struct {
	AnswerTime time.Duration `default:"200ms" help:"How long a region is taken to need for each answer."`
	people.Source
}

// Run calls no region, so it needs no certificate of ours.
func (c *rehearseCommand) Run(ctx context.Context, core *cli.Core) error {
	if c.AnswerTime <= 0 || c.AnswerTime > 10*time.Minute {
		return cli.BadSetting("--answer-time", errors.New("must be more than 0 and at most 10m"))
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 3, IdleTimeout: workSettings{Source: c.Source}.idleTimeout()})
	if err != nil {
		return err
	}
	defer db.Close()
	registry, err := c.Registry(db, nil) // Keys serve only to check sign-in details.
	if err != nil {
		return err
	}
	register := consent.NewRegister(db, registry)
	seal, err := register.Rehearse(ctx)
	if err != nil {
		return err
	}
	holds, holdsErr := register.Holds(ctx)
	endpoints, endpointsErr := notify.Endpoints(ctx, db)
	deliveries, deliveriesErr := tally.Deliveries(ctx, db, "")
	if err := errors.Join(holdsErr, endpointsErr, deliveriesErr); err != nil {
		return err
	}
	warnOfSharedURLs(endpoints)

	if seal.Period == "" {
		fmt.Println("No period awaits a seal. This is what personal windows and the registry's changes would bring.")
	} else {
		fmt.Printf("If period %q were sealed now:\n", seal.Period)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "REGION\tNEW MESSAGES\tALREADY WAITING\tTIME")
	var allNew, allWaiting int
	var slowest time.Duration
	for _, e := range endpoints {
		added, waiting := seal.Messages[e.Region], int(deliveries[e.Region].Waiting)
		takes := e.Takes(added+waiting, c.AnswerTime)
		fmt.Fprintf(table, "%s %s\t%d\t%d\t%s\n", e.Region, e.Region.Name(), added, waiting, deliveryTime(takes))
		allNew, allWaiting, slowest = allNew+added, allWaiting+waiting, max(slowest, takes)
	}
	fmt.Fprintf(table, "All\t%d\t%d\t%s\n\n", allNew, allWaiting, deliveryTime(slowest))
	fmt.Fprintf(table, "The times follow from each region's rate and concurrency, if an answer takes %s.\n", c.AnswerTime)
	if seal.Deferred > 0 {
		fmt.Fprintf(table, "People whose decision would wait for the end of a personal window: %d.\n", seal.Deferred)
	}
	if seal.Unreadable > 0 {
		fmt.Fprintf(table, "People whose record in the registry cannot be read, and who would stay pending: %d.\n", seal.Unreadable)
	}
	for _, hold := range holds {
		fmt.Fprintln(table, hold)
	}
	fmt.Fprintln(table, "Nothing was sealed or sent.")
	return table.Flush()
}

func deliveryTime(takes time.Duration) string {
	if takes == notify.Never {
		return "never, for lack of a URL"
	}
	return (takes + time.Second - 1).Truncate(time.Second).String()
}
