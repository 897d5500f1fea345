// Package periods is the subcommands of `portal period`: what each asks before it acts, and prints after.
// The rules are in package consent.
package periods

import (
	"context"
	"errors"
	"fmt"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
)

// changePeriods applies a change, and lists the periods that result.
func changePeriods(ctx context.Context, core *cli.Core, change func(*consent.Register, consent.Calendar) error) error {
	db, err := core.Open(ctx, postgres.Options{})
	if err != nil {
		return err
	}
	defer db.Close()
	register := consent.NewRegister(db, nil)
	calendar, err := register.Calendar(ctx)
	if err != nil {
		return err
	}
	if err := change(register, calendar); err != nil {
		return withRemedy(err)
	}
	return listPeriods(ctx, register)
}

// withRemedy names the command that does what a refused one was probably meant to.
func withRemedy(err error) error {
	for cause, remedy := range map[error]string{
		consent.ErrNoPeriod:  "`portal period list` shows their names",
		consent.ErrNameTaken: "correct it with `portal period set`",
		consent.ErrOverlap:   "`portal period list` shows its dates. To begin on the day that it ends, give --from an instant",
		consent.ErrShorter:   "until someone decides in it, `portal period set` can change its dates",
		consent.ErrNotOpened: "correct it with `portal period set`, or delete it with `portal period remove`",
	} {
		if errors.Is(err, cause) {
			return fmt.Errorf("%w; %s", err, remedy)
		}
	}
	return err
}

// periodArgument names a period that exists.
type periodArgument struct {
	Name string `arg:"" help:"The period's name."`
}

// change is [changePeriods] for one unsealed period. What it passes on serves to word a question:
// the register checks again, under its locks.
func (a periodArgument) change(ctx context.Context, core *cli.Core, change func(*consent.Register, consent.Calendar, consent.Window) error) error {
	return changePeriods(ctx, core, func(register *consent.Register, calendar consent.Calendar) error {
		period, found := calendar.Named(a.Name)
		switch {
		case !found:
			return consent.ErrNoPeriod
		case period.Sealed:
			return consent.ErrSealed
		}
		return change(register, calendar, period)
	})
}

// boundary is a whole day in Rome, or an instant, which starts and ends at once.
type boundary struct{ start, end time.Time }

func (b *boundary) UnmarshalText(text []byte) error {
	if day, err := rome.ParseDate(string(text)); err == nil {
		*b = boundary{day.Start(), day.End()}
	} else if instant, err := time.Parse(time.RFC3339, string(text)); err == nil {
		*b = boundary{instant, instant}
	} else {
		return errors.New("expected a day that exists, such as 2024-06-30, or an instant such as 2024-06-30T18:00:00+02:00")
	}
	if year := b.start.Year(); year < 2000 || year > 2199 {
		return errors.New("expected a year from 2000 to 2199")
	}
	return nil
}
