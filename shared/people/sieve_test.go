package people_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
	"pregresso/shared/sandbox/tools/madeup"
)

func TestASortedFileDoesTheSameWithTheSieveAsWithout(t *testing.T) {
	f := newFixture(t)
	var text strings.Builder
	if err := madeup.WriteCSV(&text, madeup.Crowd(8300)); err != nil {
		t.Fatal(err)
	}
	stored := strings.Split(strings.TrimSpace(text.String()), "\n")
	f.load(stored...)
	edited := func(edits map[int][2]string) []string {
		lines := slices.Clone(stored)
		for n, edit := range edits {
			lines[n] = strings.Replace(lines[n], edit[0], edit[1], 1)
		}
		return lines
	}
	drop := func(n int) [2]string { return [2]string{stored[n], ""} }
	claim := func(n int) [2]string { return [2]string{"01-01,,,", "01-01,,," + string(madeup.FiscalCode(n-1))} }

	// outcome is all that an import says and stores, and whether the sieve kept rows out.
	outcome := func(kind imports.Kind, lines []string) (said string, sifted bool) {
		merge := kind.Merge
		kind.Merge = func(ctx context.Context, tx *sqlx.Tx, file imports.File) (imports.Counts, error) {
			counts, err := merge(ctx, tx, file)
			if sifted = file.Sifted; err == nil {
				err = tx.GetContext(ctx, &said, `SELECT md5(string_agg(p::text, '' ORDER BY id)) FROM people p`)
			}
			return counts, err
		}
		summary, err := imports.Flags{File: f.write(lines...), Replace: true, DryRun: true, SkipInvalid: true}.Load(t.Context(), f.db, kind)
		summary.Rejects = ""
		return fmt.Sprint(said, summary, err), sifted
	}
	plain := f.table.Import()
	plain.Sieve = nil
	for name, c := range map[string]struct {
		lines []string
		sifts bool
	}{
		"a day's changes": {edited(map[int][2]string{1: drop(1), 64: drop(64), 700: drop(700), 8300: drop(8300), 900: {"true", "false"},
			1100: {"2031", "2032"}, 1300: {"01-01,,", "01-01,,2024-03-04"}, 1500: {"1970", "1971"}, 1700: {"true", "forse"},
			1900: claim(700), 2100: {"01-01,,,", "01-01,,,12345679000"}}), true},
		"a code claimed from someone unchanged": {edited(map[int][2]string{1900: claim(700)}), false},
		"a repeat at the end":                   {append(slices.Clone(stored), strings.Replace(stored[5], "true", "false", 1)), false},
	} {
		want, _ := outcome(plain, c.lines)
		if got, sifted := outcome(f.table.Import(), c.lines); got != want || sifted != c.sifts {
			t.Errorf("%s (sifted: %t):\n%s\nwant\n%s", name, sifted, got, want)
		}
	}
}
