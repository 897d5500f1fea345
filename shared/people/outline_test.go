package people_test

import (
	"maps"
	"slices"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

func TestAnOutlineHasEveryoneWithADateInRangeOnEitherSideOfItsIndex(t *testing.T) {
	f := newFixture(t)
	f.load("id,region,birth_date,reactivated_on",
		"<a>,030,2007-12-31,", "<b>,030,2008-01-01,", "<c>,030,1950-06-01,2024-03-05", "<d>,030,,2024-03-06")
	days := func(first, last string) rome.Days {
		from, _ := rome.ParseDate(first)
		to, _ := rome.ParseDate(last)
		return rome.Days{First: from, Last: to}
	}
	for _, test := range []struct {
		born, reactivated rome.Days
		want              []ident.ID
	}{
		{},
		{born: days("2007-12-31", "2008-01-31"), want: []ident.ID{a, b}},
		{born: days("2008-01-01", "2008-01-31"), want: []ident.ID{b}},
		{reactivated: days("2024-03-01", "2024-03-31"), want: []ident.ID{c, d}},
		{days("2008-01-01", "2008-01-31"), days("2024-03-01", "2024-03-05"), []ident.ID{b, c}},
	} {
		found, err := f.table.Outline(t.Context(), []ident.ID{a, b, c, d}, test.born, test.reactivated)
		if got := slices.Sorted(maps.Keys(found)); err != nil || !slices.Equal(got, test.want) {
			t.Errorf("born %v, reactivated %v: got %v, %v, want %v", test.born, test.reactivated, got, err, test.want)
		}
	}
}
