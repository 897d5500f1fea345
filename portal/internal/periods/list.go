package periods

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/rome"
)

// List is `portal period list`.
type List struct{}

// Run prints the periods.
func (List) Run(ctx context.Context, core *cli.Core) error {
	return changePeriods(ctx, core, func(*consent.Register, consent.Calendar) error { return nil })
}

func listPeriods(ctx context.Context, register *consent.Register) error {
	calendar, err := register.Calendar(ctx)
	if err != nil {
		return err
	}
	holds, err := register.Holds(ctx)
	if err != nil {
		return err
	}
	if len(calendar.Periods) == 0 {
		fmt.Println("There is no period yet. Add one with: portal period add NAME --from DATE --to DATE")
		return nil
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tFROM\tTO\tSTATE\tADMITS")
	for _, period := range calendar.Periods {
		admits := "the assisted"
		if period.AdmitsUnassisted {
			admits = "also those no longer assisted"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", period.Name, firstDay(period), lastDay(period), periodState(period, calendar.Now), admits)
	}
	for _, hold := range holds {
		fmt.Fprintf(table, "\n%s\n", hold)
	}
	return table.Flush()
}

func periodState(period consent.Window, now time.Time) string {
	switch {
	case period.Sealed:
		return "sealed"
	case period.OpenAt(now):
		return "open"
	case now.Before(period.Opens):
		return "scheduled"
	}
	return "ended"
}

// dayOrInstant writes a boundary as it would be typed.
func dayOrInstant(day rome.Date, t time.Time) string {
	if t.Equal(rome.DateOf(t).Start()) {
		return day.String()
	}
	return t.In(rome.Zone).Format(time.RFC3339)
}

func firstDay(period consent.Window) string {
	return dayOrInstant(rome.DateOf(period.Opens), period.Opens)
}

func lastDay(period consent.Window) string { return dayOrInstant(period.LastDay(), period.Closes) }
