package systemtest

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// A slip is a wrong file. It differs from the right one in the rows below count, where one text stands for another.
type slip struct {
	count        int
	right, wrong string // With no right text, the rows are left out.
	said         string // Empty for an ordinary change.
}

// trySlips checks that each slip stops unless it is accepted, and that the right file then takes it back.
func trySlips(t *testing.T, w *world.Test, command, state, header string, rows []string, slips ...slip) {
	t.Helper()
	load := func(s slip, flags string) error {
		return w.Import(t.Context(), func(file io.Writer) error {
			lines := []string{header}
			for n, row := range rows {
				if n >= s.count {
					lines = append(lines, row)
				} else if s.right != "" {
					lines = append(lines, strings.Replace(row, s.right, s.wrong, 1))
				}
			}
			_, err := io.WriteString(file, strings.Join(lines, "\n"))
			return err
		}, strings.Fields(command+" --replace "+flags)...)
	}
	stored := func() string {
		return testdb.Get[string](t, w.DB, `SELECT md5(string_agg(r::text, '' ORDER BY r::text)) FROM (`+state+`) r`)
	}
	w.Must(load(slip{}, ""))
	before := stored()
	for _, s := range slips {
		err := load(s, "")
		if s.said != "" {
			if err == nil || !strings.Contains(err.Error(), s.said) || !strings.Contains(err.Error(), "add --accept-mass-change") || stored() != before {
				t.Fatalf("want a stop for %q, got %v", s.said, err)
			}
			err = load(s, "--accept-mass-change")
		}
		if err != nil || stored() == before {
			t.Fatalf("%+v was not imported: %v", s, err)
		}
		if w.Must(load(slip{}, "--accept-mass-change")); stored() != before {
			t.Fatalf("the right file did not take back %+v", s)
		}
	}
}

func numbered(count int, row func(n int) string) (rows []string) {
	for n := range count {
		rows = append(rows, row(n))
	}
	return rows
}

func TestAPeopleFileThatChangesTooMuchStopsAndTheRightOneTakesItBack(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	rows := numbered(2000, func(n int) string {
		region := "030"
		if n < 60 {
			region = "140"
		}
		return fmt.Sprintf("%s,%s,true,80380000300000%05d1,2031-05-31,1970-01-01,2020-02-02,NULL", madeup.FiscalCode(n), region, n)
	})
	trySlips(t, w, "portal import people", `TABLE people`, "id,region,assisted,card_number,card_expiry,birth_date,reactivated_on,died_on", rows,
		slip{count: 1990, said: "people who lose their cover: 1990 of 2000"},
		slip{count: 60, said: "people who lose their cover: 60, with 60 of 60 in Molise"},
		slip{count: 40},
		slip{500, "true", "false", "lose their cover: 500 of 2000"},
		slip{500, "NULL", "2024-03-04", "recorded as dead: 500 of 2000"},
		slip{500, ",030,", ",120,", "move to another region: 440 of 2000"},
		slip{500, "1970-01-01", "", "birth date is changed or removed: 500 of 2000"},
		slip{500, "2020-02-02", "", "reactivation is removed: 500 of 2000"},
		slip{500, "2020-02-02", "2024-02-02", "new date of reactivation: 500 of 2000"},
		slip{500, "2031-05-31", "2031-05-30", "card is replaced: 500 of 2000"})

	for said, row := range map[string]func(int) string{
		"card is withdrawn: 300 of 2000": func(n int) string { return fmt.Sprintf("%s,030,,,", madeup.FiscalCode(n+100)) },
		"joined to another: 600 of 2000": func(n int) string {
			return fmt.Sprintf("%s,030,,,%s", madeup.FiscalCode(n+100), madeup.FiscalCode(n+1000))
		},
	} {
		err := w.Import(t.Context(), func(file io.Writer) error {
			_, err := fmt.Fprintln(file, "id,region,card_number,card_expiry,previous_ids\n"+strings.Join(numbered(300, row), "\n"))
			return err
		}, "portal", "import", "people", "--dry-run")
		if err == nil || !strings.Contains(err.Error(), said) {
			t.Errorf("want a stop for %q, got %v", said, err)
		}
	}
}

func TestOtherFilesThatChangeTooMuchStopAndTheRightOnesTakeThemBack(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	trySlips(t, w, "portal import offices", `TABLE offices`, "code,name,region,kind",
		numbered(30, func(n int) string { return fmt.Sprintf("0309%02d,Prova,030,ASL", n) }),
		slip{count: 25, said: "offices that are closed: 25 of 30"},
		slip{count: 2},
		slip{20, "ASL", "USMAF", "whom they serve: 20 of 30"})
	trySlips(t, w, "portal import operators", `TABLE operators`, "fiscal_code,office",
		numbered(100, func(n int) string { return fmt.Sprintf("%s,030901", madeup.FiscalCode(n)) }),
		slip{count: 90, said: "staff that are withdrawn: 90 of 100"},
		slip{count: 8})
	trySlips(t, w, "worker import regions", `SELECT code, url FROM regions`, "region,url",
		numbered(22, func(n int) string { return fmt.Sprintf("%s,https://fse.example/%[1]s", ident.Regions()[n]) }),
		slip{count: 20, said: "regions that lose their URL: 20 of 22"},
		slip{count: 1},
		slip{22, "fse.example", "nuovo.example", ""})

	extract := func(file io.Writer) error {
		rows := numbered(400, func(n int) string { return fmt.Sprintf("%s;030;030901", madeup.FiscalCode(n)) })
		_, err := fmt.Fprintln(file, "Codice fiscale;Regione;ASL\n"+strings.Join(rows, "\n"))
		return err
	}
	w.Must(w.Import(t.Context(), extract, "portal", "import", "people"))
	if err := w.Import(t.Context(), extract, "portal", "import", "operators"); err == nil || !strings.Contains(err.Error(), "become staff: 300 of 400") {
		t.Errorf("the people file as a list of operators: %v", err)
	}
	err := w.Import(t.Context(), func(file io.Writer) error {
		_, err := fmt.Fprint(file, "region,url\n010,https://fse.example/020\n020,https://fse.example/030\n030,https://fse.example/010\n")
		return err
	}, "worker", "import", "regions")
	if err == nil || !strings.Contains(err.Error(), "the URL of another: 3 of 22") {
		t.Errorf("URLs in the wrong rows: %v", err)
	}
}
