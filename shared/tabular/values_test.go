package tabular_test

import (
	"strings"
	"testing"

	"pregresso/shared/tabular"
)

// column is a file whose third column holds the cells.
func column(cells ...string) string {
	return "code\tname\tvalue\n1\ta\t" + strings.Join(cells, "\n1\ta\t")
}

// expect reads each cell in a file of its own. A wanted text that ends in "…" is the start of a cause.
func expect(t *testing.T, show func(*tabular.Row) any, cellsByResult map[string][]string) {
	t.Helper()
	for want, cells := range cellsByResult {
		for _, cell := range cells {
			got := read(t, column(cell), show)
			if cause, fails := strings.CutSuffix(want, "…"); got != want && (!fails || !strings.HasPrefix(got, "[line 2, column value: "+cause)) {
				t.Errorf("%q gave %q, want %q", cell, got, want)
			}
		}
	}
}

func date(row *tabular.Row) any { return row.Date("value") }

func TestDatesAreReadDayFirstInEveryUsualForm(t *testing.T) {
	expect(t, date, map[string][]string{
		"2029-05-31": {"2029-05-31", "31/05/2029", "31-05-29", "31.5.2029", "20290531", "31052029", "2029/5/31", "31 maggio 2029",
			"31-MAG-29", "May 31, 2029", "31/05/2029 00:00", "31/05/2029 0.00.00", "2029-05-31T00:00:00", "2029-05-30T22:00:00Z"},
		"2029-02-01":                 {"01/02/2029"},
		"2012-12-20":                 {"20121220", "20122012"},
		"0000-00-00":                 {"", "NULL", `\N`},
		"the month has no such day…": {"31/02/2029", "2029-02-29"},
		"there is no such month…":    {"2029-31-05", "14/14/2029"},
		"a year has…":                {"2209-05-31", "1/1/202"},
		"not a date…":                {"05/2029", "soon"},
		"a number…":                  {"47269"},
		"the cell holds a spread…":   {"#N/D"},
	})
	expect(t, func(row *tabular.Row) any { return row.PastDate("value") }, map[string][]string{
		"1955-01-01": {"1/1/55"}, "2008-02-29": {"29/02/08"},
	})
}

func TestAFileThatCanOnlyBeMonthFirstIsRefusedWhole(t *testing.T) {
	if got := read(t, column("01/02/2029", "05/31/2029", "2029-05-31"), date); !strings.Contains(got, "refused: line 3, column value: this file's dates can only be month-first") {
		t.Errorf("got\n%s", got)
	}
	want := "[line 2, column value: the month comes first here, and the day must]\n2029-05-31"
	if got := read(t, column("05/31/2029", "31/05/2029"), date); got != want {
		t.Errorf("one slip in a day-first file gave\n%s", got)
	}
}

func TestYesAndNoAreUnderstoodInBothLanguages(t *testing.T) {
	expect(t, func(row *tabular.Row) any { return row.Bool("value", true) }, map[string][]string{
		"true":                {"", "sì", "SI'", "S", "1", "1.0", "VERO", "True", "y"},
		"false":               {"no", "N", "0", "FALSO", "false", "f"},
		"neither yes nor no…": {"forse", "2", "-", "0.1"},
	})
}

func TestACountIsReadHoweverASpreadsheetFormatsIt(t *testing.T) {
	expect(t, func(row *tabular.Row) any {
		if n, whole := row.Whole("value"); whole {
			return n
		}
		return "none"
	}, map[string][]string{
		"1500": {"1500", "1.500", "1,500", "1\u00a0500", "1500.0", "1500,00", "1,5E+03", "１５００"},
		"none": {"1,5", "0.500", "-1", "Inf", "0x10", "1e99", "circa 5"},
	})
}

func TestRegionsAreKnownByCodeOrName(t *testing.T) {
	expect(t, func(row *tabular.Row) any { return row.Region("value") }, map[string][]string{
		"030": {"30", "030", "30.0", "Lombardia", "LOMBARDIA"}, "001": {"1", "SASN"},
		"no region…": {"31", "Atlantide", "3.0", "3,00"}, "the region is missing…": {""},
	})
}

func TestIdentifiersGetTheirZerosBack(t *testing.T) {
	expect(t, func(row *tabular.Row) any { return row.ID("value") }, map[string][]string{
		"01234567897":           {"01234567897", "1234567897", "1234567897.0"},
		"TSTPRV63A01F205C":      {"tst prv 63a01 f205c"},
		"a fiscal code has 16…": {"18"},
		"a spreadsheet took…":   {"1,23457E+10"},
	})
	expect(t, func(row *tabular.Row) any { return row.IDs("value") }, map[string][]string{
		"[01234567897 TSTPRV63A01F205C]": {"1234567897 TSTPRV63A01F205C", "1234567897; tst prv 63a01 f205c", "01234567897|TSTPRV63A01F205C|"},
	})
}

func card(row *tabular.Row) any { return row.Card("value") }

func TestACardNumberThatASpreadsheetRuinedIsRefused(t *testing.T) {
	expect(t, card, map[string][]string{
		"80380000300000000017": {"80380 00030 00000 00017", tabular.Guard("80380000300000000017"), `="80380000300000000017"`},
		"80380000300000100000": {"80380000300000100000"},
		"a spreadsheet took…":  {"8,038E+19", "8.03800003e+19", "8E+19"},
	})
	rounded := column("80380000300000100000", "80380000300000200000", "80380000300000300000")
	if got := read(t, rounded, card); !strings.Contains(got, "refused: line 2, column value: most card numbers in this file end in five zeros") {
		t.Errorf("got\n%s", got)
	}
}

func TestGuardedCellsCannotRunAndReadBackUnchanged(t *testing.T) {
	for _, cell := range []string{"=1+1", "+39 06", "-2", "@SUM(A1)", "80380000300000000017"} {
		guarded := tabular.Guard(cell)
		if got := read(t, column(guarded), func(row *tabular.Row) any { return row.Text("value") }); guarded[0] != '\'' || got != cell {
			t.Errorf("%q became %q and came back as %q", cell, guarded, got)
		}
	}
}

func TestAListOfCodesMayBeAnArray(t *testing.T) {
	expect(t, func(row *tabular.Row) any { return row.IDs("value") }, map[string][]string{
		"[TSTPRV63A01F205C STP9990000000001]": {"{TSTPRV63A01F205C,STP9990000000001}", "['TSTPRV63A01F205C', 'STP9990000000001']"},
		"[]":                                  {"{}", "[]"},
	})
}
