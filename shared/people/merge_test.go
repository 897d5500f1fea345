package people_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
	"pregresso/shared/people"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/secret"
)

var issued = people.Proof{Region: "120", Date: rome.Date{Year: 2024, Month: 3, Day: 5}}

func TestImportedPeopleSignInWithTheirOwnDetailsOnly(t *testing.T) {
	f := newFixture(t)
	f.load("Codice fiscale;Regione;Numero tessera;Scadenza;Data di rilascio;Data di nascita",
		"<a>;Lombardia;<card>;31/05/29;;1/1/63", "<b>;30;;;;", string(stp)+";120;;;20240305;")

	want := people.Person{ID: a, Region: "030", Assisted: true, BirthDate: rome.Date{Year: 1963, Month: 1, Day: 1}}
	if got, err := f.table.Match(t.Context(), a, card); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
	if err := f.signIn(stp, issued); err != nil {
		t.Errorf("the STP code's region did not default to the region: %v", err)
	}
	for why, err := range map[string]error{
		"wrong expiry": f.signIn(a, people.Proof{Card: card.Card, Date: card.Date.Add(0, 1)}),
		"no card":      f.signIn(b, card),
		"unknown":      f.signIn(c, card),
		"wrong region": f.signIn(stp, people.Proof{Region: "030", Date: issued.Date}),
	} {
		if !errors.Is(err, people.ErrNoMatch) {
			t.Errorf("%s: got %v", why, err)
		}
	}
	if stored := testdb.Get[string](t, f.db, `SELECT string_agg(p::text, '') FROM people p`); strings.Contains(stored, "80380") {
		t.Error("a card number is stored")
	}
}

func TestALaterFileUpdatesByIdentifierAndTellsTheWorker(t *testing.T) {
	f := newFixture(t)
	f.load("id,region", "<a>,030", "<b>,030", "<c>,030")
	if counts := f.load("id,region", "<a>,030", "<b>,120", "<d>,001"); counts != (imports.Counts{Added: 1, Changed: 1}) {
		t.Errorf("got %+v", counts)
	}
	if f.find(b).Region != "120" || f.find(d).Region != "001" || !f.find(c).Assisted {
		t.Error("b should have moved, d be new and c untouched")
	}
	if n := testdb.Get[int](t, f.db, `SELECT count(*) FROM imports WHERE NOT followed`); n != 2 {
		t.Errorf("%d imports wait for the worker, want 2", n)
	}
}

func TestAMissingColumnKeepsItsValuesAndAnEmptyCellClearsOne(t *testing.T) {
	f := newFixture(t)
	const header = "id,region,card_number,card_expiry,stp_issued,birth_date,reactivated_on,died_on"
	f.load(header, "<a>,030,<card>,2029-05-31,,1963-01-01,2024-01-02,2025-03-04", string(stp)+",120,,,2024-03-05,,,")
	want := f.find(a)
	want.Region = "050"

	f.load("id,region", "<a>,050", string(stp)+",050")
	if got := f.find(a); !reflect.DeepEqual(got, want) || want.DiedOn.IsZero() {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if err := errors.Join(f.signIn(a, card), f.signIn(stp, issued)); err != nil {
		t.Error(err)
	}

	f.load(header, "<a>,050,,,,,,")
	if got := f.find(a); !reflect.DeepEqual(got, people.Person{ID: a, Region: "050", Assisted: true}) || f.signIn(a, card) == nil {
		t.Errorf("values outlived their empty cells: %+v", got)
	}
}

func TestAFullExtractEndsTheCoverOfTheMissingAndDeletesNobody(t *testing.T) {
	f := newFixture(t)
	f.load("id,region,card_number,card_expiry", "<a>,030,<card>,2029-05-31", "<b>,120,,", "<c>,120,,")
	summary := f.loadWith(imports.Flags{Replace: true, SkipInvalid: true}, "id,region", "<b>,120", "<c>,Atlantide")
	if person, err := f.table.Match(t.Context(), a, card); err != nil || person.Assisted || person.Region != "030" {
		t.Errorf("the missing person: %+v, %v", person, err)
	}
	if summary.Retired != 1 || !f.find(c).Assisted {
		t.Errorf("a skipped row counted as missing: %+v", summary)
	}
	if f.load("id,region", "<a>,030"); !f.find(a).Assisted {
		t.Error("someone who came back is not assisted")
	}
}

func TestFaultyRowsAreNamedByLineColumnAndCauseWithoutTheirValues(t *testing.T) {
	f := newFixture(t)
	f.load("id,region", "<a>,030")
	report := f.refused("id;region;card_number;card_expiry;stp_region",
		"<a>;120;;;", "<b>;030;8,038E+19;31/05/2029;", "<c>;030;<card>;;", "<d>;030;;31/05/2029;",
		"ENI9990000000001;999;;;", string(stp)+";120;;;120", "<a>;050;;;")
	f.mentions(report,
		"line 2, column id: line 8 has the same id with different values",
		"line 3, column card_number: a spreadsheet took this code for a number",
		"line 4, column card_expiry: a card number needs its expiry date",
		"line 5, column card_number: an expiry date needs its card number",
		"line 6, column id: this service does not cover ENI codes",
		"line 6, column region: no region",
		"line 7, column stp_issued:",
		"line 8, column id: line 2 has")
	if strings.Contains(report, "TST") || strings.Contains(report, "80380") {
		t.Errorf("the report quotes a code:\n%s", report)
	}
}

func TestTheSamePersonTwiceInDifferentRegionsIsRefusedAndInTheSameOneIsNot(t *testing.T) {
	f := newFixture(t)
	const header = "id,region,card_number,card_expiry"
	f.mentions(f.refused(header, "<a>,030,<card>,2029-05-31", "<a>,120,<card>,2029-05-30"), "line 2, column id: line 3")
	if counts := f.load(header, "<a>,030,<card>,2029-05-31", "<a>,Lombardia,<card>,31/05/2029"); counts.Added != 1 {
		t.Errorf("got %+v", counts)
	}
}

func TestDetailsSurviveANewSecretUntilAnImportRewritesThem(t *testing.T) {
	f := newFixture(t)
	file := []string{"id,region,card_number,card_expiry", "<a>,030,<card>,2029-05-31"}
	f.load(file...)
	next := secret.Secret(strings.Repeat("n", 32))
	onlyNext := fixture{t, f.db, people.NewTable(f.db, secret.Ring{next})}
	f.table = people.NewTable(f.db, secret.Ring{next, testdb.Ring[0]})

	f.load("id,region", "<a>,120")
	if err := f.signIn(a, card); err != nil {
		t.Errorf("with the old secret kept: %v", err)
	}
	if err := onlyNext.signIn(a, card); !errors.Is(err, people.ErrUnavailable) {
		t.Errorf("with the old secret gone: %v", err)
	}
	f.load(file...)
	if err := onlyNext.signIn(a, card); err != nil {
		t.Errorf("after a full import: %v", err)
	}
}

func TestPeopleSignInAgainstTheOldRecordsWhileAnImportRuns(t *testing.T) {
	f := newFixture(t)
	person := madeup.WithCard(1, "030")
	madeup.Load(t, f.db, person)

	kind := f.table.Import()
	merge := kind.Merge
	var during people.Person
	kind.Merge = func(ctx context.Context, tx *sqlx.Tx, file imports.File) (imports.Counts, error) {
		counts, err := merge(ctx, tx, file)
		if err == nil {
			during, err = f.table.Match(ctx, person.ID, person.Proof)
		}
		return counts, err
	}
	if _, err := (imports.Flags{File: f.write("id,region", "<a>,120"), Replace: true}).Load(t.Context(), f.db, kind); err != nil {
		t.Fatal(err)
	}
	if during.Region != "030" || f.find(a).Region != "120" {
		t.Errorf("during the import: %+v; after it: %+v", during, f.find(a))
	}
}

func TestAFirstLoadOfManyBatchesFindsARepeatAtItsEnd(t *testing.T) {
	f := newFixture(t)
	const crowd = 30_000
	var file strings.Builder
	if err := madeup.WriteCSV(&file, madeup.Crowd(crowd)); err != nil {
		t.Fatal(err)
	}
	f.mentions(f.refused(file.String()+"<a>,120,,,,,,,,,"), "line 3, column id: line 30002 has the same id")

	summary := f.loadWith(imports.Flags{Replace: true}, file.String()+string(stp)+",120,,,,,,,,,12345679000")
	if stored := testdb.Get[int](t, f.db, `SELECT count(*) FROM people WHERE assisted`); summary.Added != crowd+1 || stored != crowd+1 {
		t.Errorf("added %d, of whom %d are assisted", summary.Added, stored)
	}
}
