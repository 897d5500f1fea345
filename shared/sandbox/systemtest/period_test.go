package systemtest

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
)

// calendarStep is a command line, its exit code, and what it prints, with runs of spaces as one.
type calendarStep struct {
	command string
	code    int
	prints  string
}

func runCalendarSteps(t *testing.T, steps []calendarStep) {
	t.Parallel()
	portal, err := program.Build("portal")
	if err != nil {
		t.Fatal(err)
	}
	portal = portal.With("PREGRESSO_DATABASE_URL="+testdb.URL(t), "PREGRESSO_SECRET="+testdb.Secret)
	for _, step := range steps {
		result := portal.Run(t.Context(), strings.Fields(step.command)...)
		if result.Code != step.code || !strings.Contains(strings.Join(strings.Fields(result.Output), " "), step.prints) {
			t.Errorf("portal %s: exit code %d, want %d and %q in:\n%s", step.command, result.Code, step.code, step.prints, result.Output)
		}
	}
}

func TestPeriodsAreManagedFromTheCommandLine(t *testing.T) {
	runCalendarSteps(t, []calendarStep{
		{"period list", 0, "no period yet"},
		{"period add first --from 2024-04-22 --to 2024-06-30 --allow-past", 0, "first 2024-04-22 2024-06-30 ended the assisted"},
		{"period add second --from 2024-07-01 --to 2150-01-01T11:00:00Z --admit-unassisted", 0,
			"second 2024-07-01 2150-01-01T12:00:00+01:00 open also those no longer assisted"},
		{"period add third --from 2160-01-01 --to 2160-01-01", 0, "third 2160-01-01 2160-01-01 scheduled"},
		{"period extend second --to 2151-12-31", 0, "2151-12-31 open"},

		{"period add first --from 2020-01-01 --to 2020-01-31", 1, "a period of that name exists"},
		{"period add other --from 2024-01-01 --to 2024-04-22", 1, `"first" is in the way`},
		{"period add other --from 2020-02-01 --to 2020-01-01", 1, "end before it opens"},
		{"period add other --from 2020-01-01 --to 2020-02-31", 2, "--to: expected a day that exists"},
		{"period add other --from 0020-01-01 --to 2020-01-31", 2, "--from: expected a year"},
		{"period extend second --to 2151-12-30", 1, "never shortened"},
		{"period extend other --to 2151-12-31", 1, "no period of that name"},
		{"period end third", 1, "not opened yet"},

		{"period end second", 0, "ended also those no longer assisted"},
		{"period end first", 0, "first 2024-04-22 2024-06-30 ended"},
	})
}

func TestPersonalWindowsAreOffUntilTurnedOn(t *testing.T) {
	runCalendarSteps(t, []calendarStep{
		{"rules list", 0, "new-adults off"},
		{"rules enable new-adults", 0, "reactivated off"},
		{"rules enable reactivated", 0, "new-adults on"},
		{"rules disable new-adults", 0, "reactivated on"},
		{"rules list", 0, "new-adults off"},
		{"rules enable everything", 2, "must be one of"},
	})
}
