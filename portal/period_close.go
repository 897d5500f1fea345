package main

import (
	"context"
	"fmt"
	"slices"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
)

const sealWarning = "The worker will seal it, and the gate will then let in the old documents of everyone who has not opposed. " +
	"That cannot be undone."

type periodExtendCommand struct {
	periodArgument
	To boundary `required:"" placeholder:"DATE" help:"The new last day in Rome, which is included, or an RFC 3339 instant."`
	cli.Confirmation
}

func (c periodExtendCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.change(ctx, core, func(register *consent.Register, calendar consent.Calendar, period consent.Window) error {
		longer := consent.Plan{Window: period}
		if longer.Closes = c.To.end; longer.Closes.After(period.Closes) {
			if err := calendar.Check(longer); err != nil {
				return err
			}
			if !period.Opens.After(calendar.Now) {
				err := c.Confirm(ctx, "Period %q will run to %s instead of %s. Once someone has decided in it, it cannot be shortened again.",
					c.Name, lastDay(longer.Window), lastDay(period))
				if err != nil {
					return err
				}
			}
		}
		return register.ExtendPeriod(ctx, c.Name, c.To.end)
	})
}

type periodEndCommand struct {
	periodArgument
	cli.Confirmation
}

func (c periodEndCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.change(ctx, core, func(register *consent.Register, calendar consent.Calendar, period consent.Window) error {
		if period.OpenAt(calendar.Now) {
			if err := c.Confirm(ctx, "Period %q will end now, though people were given until %s. %s", c.Name, lastDay(period), sealWarning); err != nil {
				return err
			}
		}
		return register.EndNow(ctx, c.Name)
	})
}

type periodHoldCommand struct{ periodArgument }

func (c periodHoldCommand) Run(ctx context.Context, core *cli.Core) error {
	return changePeriods(ctx, core, func(register *consent.Register, _ consent.Calendar) error { return register.HoldPeriod(ctx, c.Name) })
}

type periodReleaseCommand struct {
	periodArgument
	cli.Confirmation
}

func (c periodReleaseCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.change(ctx, core, func(register *consent.Register, _ consent.Calendar, _ consent.Window) error {
		holds, err := register.Holds(ctx)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(holds, func(hold consent.Hold) bool { return hold.Period == c.Name })
		if i < 0 {
			fmt.Printf("Period %q has no hold to lift.\n", c.Name)
			return nil
		}
		if holds[i].Ended {
			if err := c.Confirm(ctx, "Period %q has ended, and will give nobody more time. %s", c.Name, sealWarning); err != nil {
				return err
			}
		}
		return register.ReleasePeriod(ctx, c.Name)
	})
}
