package tabular

import (
	"cmp"
	"errors"
	"maps"
	"slices"
)

// evidence is what only many rows show.
type evidence struct {
	guesses      map[[2]string]*Guess
	dates        map[string]*dateColumn
	regions      map[string]*regionColumn
	cards        int
	roundedCards Guess
}

func newEvidence() *evidence {
	return &evidence{guesses: map[[2]string]*Guess{}, dates: map[string]*dateColumn{}, regions: map[string]*regionColumn{}}
}

// verdict is the fault of the whole file, if it has one: rows that looked good were misread too.
func (e *evidence) verdict() error {
	refuse := func(rows Guess, column, cause string) error {
		return errors.New(Fault{rows.FirstLine, column, cause}.String())
	}
	for _, column := range slices.Sorted(maps.Keys(e.dates)) {
		if seen := e.dates[column]; seen.orders[monthFirst].Rows > 0 && seen.orders[dayFirst].Rows == 0 {
			return refuse(seen.orders[monthFirst], column,
				"this file's dates can only be month-first, and the day must come first: save them as dd/mm/yyyy or yyyy-mm-dd")
		}
	}
	for _, column := range slices.Sorted(maps.Keys(e.regions)) {
		if seen := e.regions[column]; (seen.either.Rows > 0 || seen.padded) && seen.istat.Rows > 0 && seen.istat.Rows >= seen.health.Rows {
			return refuse(seen.istat, column, "this file's regions look like ISTAT's numbers, in which 10 is Umbria and not Piemonte: "+
				"add --region-codes istat, or --region-codes health if they are not")
		}
	}
	// A CSV export of number cells gives each card 20 digits, of which only 15 are true. One card
	// that ends in five zeros proves nothing; most of a file does.
	if rounded := e.roundedCards; rounded.Rows >= 3 && rounded.Rows > e.cards/2 {
		return refuse(rounded, rounded.Column, "most card numbers in this file end in five zeros, so "+errScientific.Error())
	}
	return nil
}

// allGuesses adds those that no later row has settled.
func (e *evidence) allGuesses() (all []Guess) {
	for _, guess := range e.guesses {
		all = append(all, *guess)
	}
	add := func(rows Guess, column, what string) {
		if rows.Column, rows.What = column, what; rows.Rows > 0 {
			all = append(all, rows)
		}
	}
	for column, seen := range e.dates {
		if seen.orders[dayFirst].Rows == 0 {
			add(seen.orders[eitherOrder], column, "the day was taken to come before the month, though no day above 12 shows it")
		}
	}
	health := slices.ContainsFunc(slices.Collect(maps.Values(e.regions)), func(seen *regionColumn) bool { return seen.health.Rows > 0 })
	for column, seen := range e.regions {
		if !health || seen.istat.Rows > 0 {
			add(seen.either, column, seen.doubt())
		}
	}
	slices.SortFunc(all, func(a, b Guess) int { return cmp.Or(cmp.Compare(a.Column, b.Column), cmp.Compare(a.What, b.What)) })
	return all
}
