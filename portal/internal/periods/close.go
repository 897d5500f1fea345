package periods

import (
	"context"
	"fmt"
	"slices"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
)

const sealWarning = "The worker will seal it, and the gate will then let in the old documents of everyone who has not opposed. " +
	"That cannot be undone."

// Extend is `portal period extend`.
type Extend struct {
	periodArgument
	To boundary `required:"" placeholder:"DATE" help:"The new last day in Rome, which is included, or an RFC 3339 instant."`
	cli.Confirmation
}

// Run moves the deadline.
func (c Extend) Run(ctx context.Context, core *cli.Core) error {
	return c.change(ctx, core, func(register *consent.Register, calendar consent.Calendar, period consent.Window) error {
		longer := consent.Plan{Window: period}
		if longer.Closes = c.To.end; longer.Closes.After(period.Closes) {
			if err := calendar.Check(longer); err != nil {
				return err
			}
			if !period.Opens.After(calendar.Now) {
				err := c.Confirm(ctx, "Period %q will run to %s instead of %s. Once someone has decided in it, you cannot set an earlier last day.",
					c.Name, lastDay(longer.Window), lastDay(period))
				if err != nil {
					return err
				}
			}
		}
		return register.ExtendPeriod(ctx, c.Name, c.To.end)
	})
}

// End is `portal period end`.
type End struct {
	periodArgument
	cli.Confirmation
}

// Run ends the period.
func (c End) Run(ctx context.Context, core *cli.Core) error {
	return c.change(ctx, core, func(register *consent.Register, calendar consent.Calendar, period consent.Window) error {
		if period.OpenAt(calendar.Now) {
			if err := c.Confirm(ctx, "Period %q will end now, though people were given until %s. %s", c.Name, lastDay(period), sealWarning); err != nil {
				return err
			}
		}
		return register.EndNow(ctx, c.Name)
	})
}

// Hold is `portal period hold`.
type Hold struct{ periodArgument }

// Run sets the hold.
func (c Hold) Run(ctx context.Context, core *cli.Core) error {
	return changePeriods(ctx, core, func(register *consent.Register, _ consent.Calendar) error { return register.HoldPeriod(ctx, c.Name) })
}

// Release is `portal period release`.
type Release struct {
	periodArgument
	cli.Confirmation
}

// Run lifts the hold.
func (c Release) Run(ctx context.Context, core *cli.Core) error {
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
