package tabular_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pregresso/shared/rome"
	"pregresso/shared/tabular"
)

func init() {
	// The same cases in every run, unless the command line asks for others.
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "30")
	_ = flag.Set("rapid.nofailfile", "true")
}

func threeCells(row *tabular.Row) any {
	return row.Text("code") + "¦" + row.Text("name") + "¦" + row.Text("value")
}

func TestAnyTableReadsBackTheSameHoweverItIsWritten(t *testing.T) {
	word := rapid.StringMatching(`["<(]?[b-mà€][a-z0-9è’,;"&<>_=-]{0,6}( [A-Z"]{1,4})?`)
	rapid.Check(t, func(rt *rapid.T) {
		rows, want := [][]string{{"code", "name", "value"}}, []string{}
		for range rapid.IntRange(1, 5).Draw(rt, "rows") {
			cell := rapid.OneOf(word, rapid.Just(""))
			row := []string{rapid.StringMatching(`\d{1,20}`).Draw(rt, "code"), cell.Draw(rt, "name"), cell.Draw(rt, "value")}
			rows, want = append(rows, row), append(want, strings.Join(row, "¦"))
		}
		for name, write := range writers {
			if got := read(t, write(rows), threeCells); got != strings.Join(want, "\n") {
				rt.Fatalf("%s:\n%.2000q\ngave\n%s", name, write(rows), got)
			}
		}
	})
}

func TestAnyInstantIsItsDayInRomeHoweverItIsWritten(t *testing.T) {
	layouts := []string{time.RFC3339, time.RFC1123Z, time.RubyDate, "2006-01-02 15:04:05.000 -07:00", "2006-01-02T15:04:05.000-0700",
		"02-Jan-2006 03.04.05.000000 PM -07:00", "02Jan2006:15:04:05-07:00", "20060102150405-0700", "02/01/2006 15:04 UTC-07:00",
		"Mon Jan 02 2006 15:04:05 GMT-0700 (Ora)"}
	rapid.Check(t, func(rt *rapid.T) {
		midnight := rome.Date{Year: 1920, Month: 1, Day: 1}.Add(0, rapid.IntRange(0, 40_000).Draw(rt, "day")).Start()
		instant := midnight.Add(time.Duration(rapid.IntRange(-90, 90).Draw(rt, "minutes")) * time.Minute)
		zone := time.FixedZone("", rapid.IntRange(-24, 28).Draw(rt, "half hours")*1800)
		var cells []string
		for _, layout := range layouts {
			cells = append(cells, instant.In(zone).Format(layout))
		}
		if got := read(t, column(cells...), date) + "\n"; got != strings.Repeat(fmt.Sprintln(rome.DateOf(instant)), len(cells)) {
			rt.Fatalf("%q gave\n%s", cells, got)
		}
	})
}
