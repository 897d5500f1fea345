package periods

import (
	"context"
	"errors"
	"fmt"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
)

// Add is `portal period add`.
type Add struct {
	Name            string        `arg:"" help:"A name of up to 64 characters, for commands and reports."`
	From            boundary      `required:"" placeholder:"DATE" help:"The first day in Rome, as 2024-04-22, or an RFC 3339 instant."`
	To              boundary      `required:"" placeholder:"DATE" help:"The last day in Rome, which is included, or the RFC 3339 instant at which it closes."`
	AdmitUnassisted bool          `help:"Admit people who are no longer assisted. Their last known region is notified."`
	MaxOutage       time.Duration `default:"15m" help:"Hold the seal if no portal could record decisions for longer than this, in all, in the period's last 24 hours. 24h never holds it."`
	AllowPast       bool          `help:"Accept a period that is already over. Its seal opens the gate for everyone who has not opposed."`
	cli.Confirmation
}

// Run schedules the period.
func (c Add) Run(ctx context.Context, core *cli.Core) error {
	if err := cli.AtLeast("--max-outage", c.MaxOutage, 0); err != nil {
		return err
	}
	plan := consent.Plan{MaxOutage: c.MaxOutage, AllowPast: c.AllowPast,
		Window: consent.Window{Name: c.Name, Opens: c.From.start, Closes: c.To.end, AdmitsUnassisted: c.AdmitUnassisted}}
	err := changePeriods(ctx, core, func(register *consent.Register, calendar consent.Calendar) error {
		if _, taken := calendar.Named(c.Name); taken {
			return consent.ErrNameTaken
		}
		if err := confirmPlan(ctx, c.Confirmation, calendar, plan); err != nil {
			return err
		}
		return register.Schedule(ctx, plan)
	})
	if errors.Is(err, consent.ErrPast) {
		return fmt.Errorf("%w, and its seal would open the gate with nobody having had time to oppose. "+
			"Check the year; if it is meant, add --allow-past", err)
	}
	return err
}

// confirmPlan asks nothing about a period that has yet to open, since it can still be corrected.
func confirmPlan(ctx context.Context, ask cli.Confirmation, calendar consent.Calendar, plan consent.Plan) error {
	switch err := calendar.Check(plan); {
	case err != nil, plan.Opens.After(calendar.Now):
		return err
	case plan.OpenAt(calendar.Now):
		return ask.Confirm(ctx, "Period %q will be open from now to %s. Once someone decides in it, you cannot remove it or set an earlier last day.",
			plan.Name, lastDay(plan.Window))
	}
	return ask.Confirm(ctx, "Period %q is already over. %s", plan.Name, sealWarning)
}

const gateWarning = "the gate goes back to the outcome of the last sealed period, if there is one."

// Set is `portal period set`.
type Set struct {
	periodArgument
	From            *boundary      `placeholder:"DATE" help:"The first day in Rome, or an RFC 3339 instant."`
	To              *boundary      `placeholder:"DATE" help:"The last day in Rome, which is included, or an RFC 3339 instant. It must be in the future."`
	AdmitUnassisted *bool          `negatable:"" help:"Whether to admit people who are no longer assisted. It can be turned on until the period ends."`
	MaxOutage       *time.Duration `placeholder:"DURATION" help:"As for 'period add'. It can be changed until the period ends."`
	cli.Confirmation
}

func (c Set) correct(plan *consent.Plan) {
	if c.From != nil {
		plan.Opens = c.From.start
	}
	if c.To != nil {
		plan.Closes = c.To.end
	}
	if c.AdmitUnassisted != nil {
		plan.AdmitsUnassisted = *c.AdmitUnassisted
	}
	if c.MaxOutage != nil {
		plan.MaxOutage = *c.MaxOutage
	}
}

// Run corrects the period.
func (c Set) Run(ctx context.Context, core *cli.Core) error {
	switch {
	case c.From == nil && c.To == nil && c.AdmitUnassisted == nil && c.MaxOutage == nil:
		return cli.BadSetting("period set", errors.New("give --from, --to, --max-outage or --[no-]admit-unassisted"))
	case c.MaxOutage != nil && *c.MaxOutage < 0:
		return cli.AtLeast("--max-outage", *c.MaxOutage, 0)
	}
	return c.change(ctx, core, func(register *consent.Register, calendar consent.Calendar, period consent.Window) error {
		if c.To == nil && !period.Closes.After(calendar.Now) {
			return errors.New("the period has ended: give people more time with `portal period extend`, or lift a hold with `portal period release`")
		}
		plan := consent.Plan{Window: period}
		if c.correct(&plan); plan.Window != period {
			if err := confirmPlan(ctx, c.Confirmation, calendar, plan); err != nil {
				return err
			}
		}
		if !period.Opens.After(calendar.Now) && plan.Opens.After(calendar.Now) {
			if err := c.Confirm(ctx, "Period %q has opened. Until it opens again, %s", c.Name, gateWarning); err != nil {
				return err
			}
		}
		return register.SetPeriod(ctx, c.Name, c.correct)
	})
}

// Remove is `portal period remove`.
type Remove struct {
	periodArgument
	cli.Confirmation
}

// Run deletes the period.
func (c Remove) Run(ctx context.Context, core *cli.Core) error {
	return c.change(ctx, core, func(register *consent.Register, calendar consent.Calendar, period consent.Window) error {
		if !period.Opens.After(calendar.Now) {
			err := c.Confirm(ctx, "Period %q has opened. Without it, %s", c.Name, gateWarning)
			if err != nil {
				return err
			}
		}
		return register.RemovePeriod(ctx, c.Name)
	})
}
