package people_test

import (
	"slices"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/testdb"
)

const linked = "id,region,assisted,previous_ids"

// samePerson checks that all the codes find one person, who has no others.
func (f fixture) samePerson(current ident.ID, earlier ...ident.ID) {
	f.Helper()
	slices.Sort(earlier)
	for _, id := range append(earlier, current) {
		if person := f.find(id); person.ID != current || !slices.Equal(person.PreviousIDs, earlier) || !person.Assisted {
			f.Errorf("%s finds %+v, want %s with %s", id, person, current, earlier)
		}
	}
}

func TestEveryCodeOfAChainFindsTheCurrentPerson(t *testing.T) {
	for name, files := range map[string][][]string{
		"one step a file":            {{"<a>,030,,"}, {"<b>,030,,<a>"}, {"<c>,030,,<b>"}},
		"all on one row":             {{"<c>,030,,<b>;<a> <c>"}},
		"one step a row":             {{"<c>,030,,<b>", "<b>,030,no,<a>", "<a>,030,no,"}},
		"told twice":                 {{"<b>,030,no,<a>", "<c>,030,,<a> <b>"}},
		"the oldest step comes last": {{"<c>,030,,<b>"}, {"<b>,030,no,<a>"}},
		"two records become one":     {{"<a>,030,,", "<b>,030,,"}, {"<c>,030,,<a> <b>"}},
		"an old code comes back":     {{"<c>,030,,"}, {"<b>,030,,<a> <c>"}, {"<c>,030,,<b>"}},
		"a later file omits them":    {{"<c>,030,,<a> <b>"}, {"<c>,120,,"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			for _, rows := range files {
				f.load(append([]string{linked}, rows...)...)
			}
			f.samePerson(c, a, b)
			if again := f.load(append([]string{linked}, files[len(files)-1]...)...); again != (imports.Counts{}) {
				t.Errorf("the same file again did %+v", again)
			}
		})
	}
}

func TestLinksThatCouldJoinTwoPeopleAreRefused(t *testing.T) {
	f := newFixture(t)
	f.mentions(f.refused(linked, "<b>,030,,<a>", "<c>,030,,<a>"),
		"line 2, column previous_ids: line 3 gives the same earlier code", "line 3, column previous_ids: line 2 gives")
	f.mentions(f.refused(linked, "<a>,030,,", "<b>,030,,<a>"), "line 3 lists as an earlier code the id of line 2")
	f.mentions(f.refused(linked, "<a>,030,no,<b>", "<b>,030,no,<a>"), "line 2, column previous_ids: the earlier codes form a circle")
	f.mentions(f.refused(linked, "<a>,030,,TSTPRV63A01F205D"), "line 2, column previous_ids: the fiscal code's check letter")

	f.load(linked, "<b>,030,,<a>")
	f.mentions(f.refused(linked, "<c>,030,,<a>"), "line 2, column previous_ids: an earlier code already belongs to another person")
	f.mentions(f.refused(linked, "<a>,030,,"), "line 2, column id: an earlier import replaced this code")
	f.mentions(f.refused(linked, "<a>,030,no,<b>", "<b>,030,no,<a>"), "form a circle")
}

func TestARowThatReliedOnASkippedRowIsSkippedToo(t *testing.T) {
	f := newFixture(t)
	f.load(linked, "<b>,030,,<a>")
	// Only line 3 shows that b, and so a, is d. But it also claims a code that line 4 claims.
	summary := f.loadWith(imports.Flags{SkipInvalid: true}, linked,
		"<d>,030,,<a> <c>", "<c>,030,no,<b> "+string(stp), "12345679000,030,,"+string(stp), "<b>,030,no,")
	if summary.Skipped != 3 || f.find(a).ID != b {
		t.Errorf("got %+v, and a finds %s", summary, f.find(a).ID)
	}
}

func TestANewCodeKeepsWhatItsFileDoesNotSay(t *testing.T) {
	f := newFixture(t)
	f.load("id,region,stp_issued,birth_date", string(stp)+",120,2024-03-05,2008-02-29")
	summary := f.loadWith(imports.Flags{Replace: true}, linked, "<a>,030,,"+string(stp))
	if person, err := f.table.Match(t.Context(), stp, issued); err != nil || person.ID != a || person.BirthDate.Year != 2008 {
		t.Errorf("the old details find %+v, %v", person, err)
	}
	if summary.Retired != 0 {
		t.Error("a change of code counted as a loss of cover")
	}

	f.load("id,region,card_number,card_expiry", "<a>,030,<card>,2029-05-31")
	if f.signIn(a, card) != nil || f.signIn(stp, issued) == nil {
		t.Error("the card should have taken the place of the STP details")
	}
}

func TestARowWhoseOnlyNewsIsAnEarlierCodeCountsAsChanged(t *testing.T) {
	f := newFixture(t)
	f.load(linked, "<b>,030,,")
	if counts := f.load(linked, "<b>,030,,<a>"); counts.Changed != 1 {
		t.Errorf("got %+v", counts)
	}
}

func TestAWrongLinkToTheDeadDoesNotLockOutTheLiving(t *testing.T) {
	f := newFixture(t)
	f.load("id,region,died_on", "<a>,030,2021-03-14", "<b>,030,", "<c>,030,2022-04-15")
	f.load(linked, "<b>,030,,<a>", "<d>,030,,<c>")
	if died := f.find(b).DiedOn; !died.IsZero() {
		t.Errorf("someone who was stored as alive died on %s", died)
	}
	if f.find(d).DiedOn.IsZero() {
		t.Error("a new code brought someone back to life")
	}

	testdb.Exec(t, f.db, `SELECT part_codes($1, $2)`, postgres.Texts([]ident.ID{c}), postgres.Texts([]ident.ID{d}))
	if dead, living := f.find(c), f.find(d); dead.DiedOn.IsZero() || !living.DiedOn.IsZero() {
		t.Errorf("once parted, they are %+v and %+v", dead, living)
	}
}
