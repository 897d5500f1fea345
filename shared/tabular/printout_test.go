package tabular_test

import (
	"strings"
	"testing"

	"pregresso/shared/tabular"
)

func TestWhatAClientPrintsAroundItsRowsIsPassedOver(t *testing.T) {
	const rows = "code;name\n----;----\n1;a\n2;b\n\n"
	for _, content := range []string{
		rows + "(2 rows)", rows + "(2 row(s) affected)\n", rows + "2 rows selected.\n\nElapsed: 00:00:00.01\n", rows + "Selezionate 2 righe.\n",
		rows + "  2 record(s) selected.\n", rows + ";\n(3 rows)\n",
		"code|name\n1|a\n(1 row)\ncode|name\n2|b\n(1 riga)\n",
		rows + "2 rows selected.\n\nPL/SQL procedure successfully completed.\n\nCommit complete.\n",
		rows + "Warning: Null value is eliminated by an aggregate or other SET operation.\n\n(2 rows affected)\n",
		"╔══════╦══════╗\n║ code ║ name ║\n╠══════╬══════╣\n║ 1    ║ a    ║\n║ 2    ║ b    ║\n╚══════╩══════╝\n(2 rows)\n",
		"COD NAM\n--- ---\n  1 a\n  2 b\n",
		"CODE\t\t NAME\n---------------- ----\n1\t\t a\n2\t\t b\n",
	} {
		if got := read(t, content, codeAndName); got != "000001 a\n000002 b" {
			t.Errorf("%q gave\n%s", content, got)
		}
	}
}

func TestAPrintoutThatIsNotWholeIsAFault(t *testing.T) {
	const spaced = "code name value\n---- ---- ----------\n1    a    2029-05-31\n"
	for content, want := range map[string]string{
		spaced + "\n(2 rows affected)\n":                        "refused: line 5: the row count says 2, but the file has 1",
		spaced + "\n1,001 rows selected.\n":                     "the row count says 1001",
		spaced + "no rows selected\n":                           "the row count says 0",
		spaced + "2    b    2029-05-3":                          "refused: line 4: the last row is cut off",
		spaced + "ERROR:\nORA-01555: snapshot too old\n":        "refused: line 4: the database reported an error",
		spaced + "2    bbbbbb 2029-05-31\n":                     "[line 4: the row is not lined up",
		"+--+--+\n| code | name |\n+--+--+\n| 1 | a |\n":        "refused: line 4: the table is cut off",
		"COD NAM NAM\n--- --- ---\n  1 a   b\n":                 `columns 2 and 3 are both headed "NAM"`,
		"| code | name |\n|------|------|\n| 1    | No\n":       "[line 3: the header has 4 cells and this row has 3]",
		" code | name | value\n------+------+--\n 1    | a\n\n": "[line 3: the header has 3 cells and this row has 2]",
	} {
		if got := read(t, content, codeAndName); !strings.Contains(got, want) {
			t.Errorf("%q gave %q, want %q", content, got, want)
		}
	}
}

func TestAHeadingTooShortToTakeIsNamedAsADoubt(t *testing.T) {
	_, reading := readWith(t, tabular.Options{}, columns, "COD NAM V X\n--- --- - -\n  1 a   N N\n", codeAndName)
	if len(reading.Guesses) != 1 || !strings.Contains(reading.String(), `value, line 1: the column "V" was not read`) {
		t.Errorf("got\n%s", reading)
	}
}
