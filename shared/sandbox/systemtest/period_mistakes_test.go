package systemtest

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// wantResult checks an exit code and some of the output, with runs of spaces as one.
func wantResult(t *testing.T, result program.Result, code int, prints string) {
	t.Helper()
	if result.Code != code || !strings.Contains(strings.Join(strings.Fields(result.Output), " "), prints) {
		t.Fatalf("got exit code %d, want %d and %q in:\n%s", result.Code, code, prints, result.Output)
	}
}

func runLine(t *testing.T, w *world.Test, line string, code int, prints string) {
	t.Helper()
	wantResult(t, w.Run(t.Context(), strings.Fields(line)...), code, prints)
}

func TestLastYearsDatesAreRefusedUnlessTheyAreMeant(t *testing.T) {
	runCalendarSteps(t, []calendarStep{
		{"period add first --from 2024-04-22 --to 2024-06-30", 1, "add --allow-past"},
		{"period list", 0, "no period yet"},
		{"period add first --from 2024-04-22 --to 2024-06-30 --allow-past", 0, "cannot be undone"},
		{"period extend first --to 2024-07-31", 1, "already be over"},
		{"period set first --max-outage 24h", 1, "lift a hold with `portal period release`"},
		{"period add begun --from 2025-01-01 --to 2150-01-01", 0, "begun 2025-01-01 2150-01-01 open"},
		{"period set begun --to 2025-06-30", 1, "already be over"},
	})
}

func TestAPeriodThatNobodyReliesOnCanBeCorrectedOrRemoved(t *testing.T) {
	runCalendarSteps(t, []calendarStep{
		{"period add first --from 2127-04-22 --to 2172-06-30", 0, "2172-06-30 scheduled"},
		{"period set first --to 2127-06-30 --admit-unassisted", 0, "first 2127-04-22 2127-06-30 scheduled also those"},
		{"period set first --from 2127-05-01 --no-admit-unassisted", 0, "first 2127-05-01 2127-06-30 scheduled the assisted"},
		{"period add second --from 2128-01-01 --to 2128-01-31", 0, "second 2128-01-01"},
		{"period set first --to 2128-01-01", 1, `"second" is in the way`},
		{"period set first --to 2127-04-01", 1, "end before it opens"},
		{"period extend first --to 2127-06-01", 1, "`portal period set` can change its dates"},
		{"period end first", 1, "delete it with `portal period remove`"},
		{"period set first", 2, "give --from, --to"},
		{"period set first --max-outage=-1m", 2, "--max-outage: must be at least 0s"},
		{"period add third --from 2129-01-01 --to 2129-01-31 --max-outage=-1m", 2, "--max-outage: must be at least 0s"},
		{"period remove third", 1, "no period of that name"},
		{"period remove second", 0, "first"},
		{"period remove first", 0, "no period yet"},
	})
}

func TestOnceSomeoneHasDecidedAPeriodCanOnlyGrowOrEnd(t *testing.T) {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	runLine(t, w, "portal period remove first", 0, "no period yet")
	w.Must(w.OpenPeriod(t.Context(), "first"))
	runLine(t, w, "portal period set first --to 2172-06-30", 0, "2172-06-30 open")

	w.Portal()
	w.Decide(person, world.Oppose)
	runLine(t, w, "portal period set first --to 2127-06-30", 1, "relies on the period")
	runLine(t, w, "portal period set first --from 2127-06-30", 1, "relies on the period")
	runLine(t, w, "portal period remove first", 1, "relies on the period")
	runLine(t, w, "portal period set first --admit-unassisted --max-outage 1h", 0, "2172-06-30 open also those")
	runLine(t, w, "portal period set first --no-admit-unassisted", 1, "relies on the period")
	if got := testdb.Get[string](t, w.DB, `SELECT max_outage::text FROM holds`); got != "01:00:00" {
		t.Errorf("the outage allowed is %s", got)
	}

	w.Must(w.ClosePeriod(t.Context(), "first"))
	for _, command := range []string{"remove first", "set first --to 2127-06-30", "hold first", "release first"} {
		runLine(t, w, "portal period "+command, 1, "is sealed")
	}
}

func TestWhatCannotBeUndoneAsksAtATerminal(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	answer := func(typed, line string, code int, prints string) {
		t.Helper()
		wantResult(t, w.RunAtTerminal(t.Context(), typed, strings.Fields("portal "+line)...), code, prints)
	}
	const state = `SELECT concat((SELECT json_agg(w ORDER BY id) FROM windows w), (SELECT to_json(r) FROM rules r))`
	answer("", "rules enable new-adults", 0, "new-adults on")
	answer("", "period add later --from 2190-01-01 --to 2190-01-31", 0, "scheduled")
	answer("", "period hold later", 0, "is held")
	for _, line := range []string{
		"rules disable new-adults",
		"period add past --from 2024-04-22 --to 2024-06-30 --allow-past",
		"period remove past",
		"period add first --from 2025-01-01 --to 2150-01-01",
		"period set first --from 2130-01-01",
		"period set first --from 2025-01-01 --to 2140-01-01",
		"period extend first --to 2160-01-01",
		"period end first",
	} {
		before := testdb.Get[string](t, w.DB, state)
		answer("", line, 1, "Go on? [y/N]")
		if testdb.Get[string](t, w.DB, state) != before {
			t.Errorf("%s went on without a yes", line)
		}
		answer("y", line, 0, "Go on? [y/N]")
		if testdb.Get[string](t, w.DB, state) == before {
			t.Errorf("%s did nothing after a yes", line)
		}
		command := "portal " + strings.Join(strings.Fields(line)[:2], " ")
		if !testdb.Get[bool](t, w.DB, `SELECT EXISTS (SELECT FROM audit_log WHERE detail = $1)`, command) {
			t.Errorf("the access log lacks %s", command)
		}
	}
	answer("", "period hold first", 0, `"first" is held`)
	answer("no", "period release first", 1, "nothing was changed")
	answer("no", "period release first --yes", 0, "cannot be undone")
}
