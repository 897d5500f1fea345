package main

import (
	"context"
	"errors"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/reconcile"
)

type reconcileCommand struct {
	Limit int `default:"20" help:"List at most this many cases of each kind of difference."`
}

// Run changes nothing.
func (c *reconcileCommand) Run(ctx context.Context, core *cli.Core) error {
	if c.Limit < 1 {
		return cli.BadSetting("--limit", errors.New("must be 1 or more"))
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	totals, differences, err := reconcile.Run(ctx, db, c.Limit)
	if err != nil {
		return err
	}
	list := "none yet"
	if totals.Version > 0 {
		list = fmt.Sprint("version ", totals.Version)
	}
	fmt.Printf("Sealed oppositions: %d\nAcknowledged by their region: %d\nOn the block list (%s): %d\n",
		totals.Oppositions, totals.Acknowledged, list, totals.Listed)
	register := consent.NewRegister(db, nil)
	calendar, err := register.Calendar(ctx)
	if err != nil {
		return err
	}
	if period, open := calendar.Open(); open {
		fmt.Printf("Period %q is still open, through %s. Its decisions count here once it is sealed.\n", period.Name, period.LastDay())
	}
	joins, err := register.DisputedJoins(ctx)
	if err != nil {
		return err
	}
	if len(joins) > 0 {
		fmt.Printf("People whose joined histories disagree, so that the opposition stands: %d. `portal people joins` lists them.\n", len(joins))
	}
	for _, d := range differences {
		fmt.Printf("\nFound %s: %d\n", d.What, d.Count)
		for _, text := range d.Cases {
			fmt.Println("  " + text)
		}
		if more := d.Count - len(d.Cases); more > 0 {
			fmt.Printf("  and %d more (see --limit)\n", more)
		}
	}
	if len(differences) > 0 {
		return errors.New("they do not agree; while a delivery is under way, they are not expected to")
	}
	fmt.Println("The register, the acknowledgements and the block list agree.")
	return nil
}
