package tabular_test

import (
	"strings"
	"testing"

	"pregresso/shared/rome"
	"pregresso/shared/tabular"
)

func TestDatesAreReadAsEachToolPrintsThem(t *testing.T) {
	expect(t, date, map[string][]string{
		"2029-05-31": {"31MAY2029", "31may29", "31MAG2029:00:00:00.000", "31-MAG-29 00:00:00,000000000", "31-MAY-29 12.00.00.000000 AM EUROPE/ROME",
			"30-MAY-29 10.00.00.000000 PM UTC", "2029-05-30 22:00:00+00", "2029-05-30T23:00:00.000+1", "2029-05-30 22:00:00 +0000 UTC",
			"2029-05-30t22:00z", "2029-05-31T00:00+02:00[Europe/Rome]", "2029-05-31+02:00", "2029-05-31-05:00", "2029-05-31Z", "20290530T220000Z",
			"20290531000000", "2029-05-31-00.00.00.000000", "May 31 2029 12:00AM", "Thu May 31 00:00:00 CEST 2029", "giovedì 31 maggio 2029",
			"31.05.2029 10.30", "31.05.29", "31/05/2029, 10:30", "2029-05-30 23:00:00 CET"},
		"2029-03-01": {"1 mar 2029", "Mar 1, 2029", "1/3/29 0:00", "Mar  1 2029 12:00:00:000AM"},
		"0000-00-00": {"null", "(null)", ".a", "[NULL]", ".", "NA", "NaT", "None", "<NA>", "-", "n.d.", "0", "0000-00-00 00:00:00", "00/00/0000", "/  /",
			"00000000", "99999999", "99991231", "31129999", "12/31/9999", "9999-12-31T23:59:59Z", "31DEC9999", "31/12/4712", "2999-12-31", "infinity",
			"0001-01-01T00:00:00", "00010101", "1753-01-01", "30/12/1899", "00/01/1900", "1899-12-31 23:00:00+00", "1900-01-01"},
		"the time zone…":           {"2029-05-30 22:00:00 EST", "2029-05-30 22:00+25"},
		"not a date, since its d…": {"00/00/2021", "2021", "2021-03"},
	})
}

func TestNoDateThatCannotBeTrueOfAPersonPassesInSilence(t *testing.T) {
	born := rome.Date{Year: 1963, Month: 1, Day: 1}
	birth := func(row *tabular.Row) any { return row.Birth("value", "TSTPRV63A01F205C") }
	death := func(row *tabular.Row) any { return row.Death("value", born) }
	event := func(row *tabular.Row) any { return row.Event("value", born) }
	const none = "0000-00-00"
	for _, c := range []struct {
		show               func(*tabular.Row) any
		cells, want, guess string
	}{
		{birth, "1963-01-01", "1963-01-01", ""},
		{birth, "00/00/1963 xx/xx/1963 1963 19630000 1963-00-00 ??/01/1963", "1963-01-01", "completed from the fiscal code"},
		{birth, "00/00/1964", none, "opens no window"},
		{birth, "1963-02-01", "1963-02-01", "not the one in the fiscal code"},
		{birth, "01/02/1963", "1963-02-01", "no day above 12"},
		{birth, "01-JAN-63", "1963-01-01", "a year of two digits"},
		{birth, "1900-01-01", none, "a placeholder"},
		{birth, "2063-01-02", "lies in the future", ""},
		{death, "2024-06-15", "2024-06-15", ""},
		{death, "1900-01-01 1901-01-01 01JAN1960 1970-01-01 2099-12-31 2100-01-01 2079-06-06 9999-12-31", none, "a placeholder"},
		{death, "2024-06-16 2024-12-31", "lies in the future", ""},
		{death, "1962-12-31", "before the birth", ""},
		{death, "31-DEC-99 01-GEN-00", "export years in full", "two digits"},
		{event, "2024-07-01T22:00:00", "2024-07-01", "if it is UTC"},
		{event, "2024-02-01T23:00:00", "2024-02-01", "if it is UTC"},
		{event, "2024-07-01T23:00:00 2024-07-01T22:30:00 2024-06-30T22:00:00Z", "2024-07-01", ""},
		{event, "2024-07-01", "2024-07-01", ""},
		{event, "2042-07-01", "2042-07-01", "lies in the future"},
		{event, "1950-07-01", "1950-07-01", "before the birth"},
		{event, "2099-12-31", none, "a placeholder"},
	} {
		for cell := range strings.FieldsSeq(c.cells) {
			got, reading := readWith(t, tabular.Options{Today: rome.Date{Year: 2024, Month: 6, Day: 15}}, columns, column(cell), c.show)
			if !strings.Contains(got, c.want) || !strings.Contains(reading.String(), c.guess) || c.guess == "" && reading.Guesses != nil {
				t.Errorf("%s gave %s\n%s", cell, got, reading)
			}
		}
	}
}
