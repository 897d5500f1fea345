package people_test

import (
	"fmt"
	"testing"

	"pregresso/shared/imports"
	"pregresso/shared/people"
)

const withCards = "id,region,card_number,card_expiry"

func TestEachOfAPersonsCardsSignsThemInUntilAFileOmitsIt(t *testing.T) {
	f := newFixture(t)
	next := people.Proof{Card: "80380000300000000025", Date: card.Date.Add(6, 0)}
	old, renewed := "<a>,030,<card>,2029-05-31", "<a>,030,80380000300000000025,2035-05-31"
	summary := f.loadWith(imports.Flags{}, withCards, old, "<b>,030,,", renewed, old)
	f.mentions(summary.String(), "2 added, 0 changed, 0 unchanged, 2 repeated", "any of which signs them in: 1", "Lombardia  2\n")
	if f.signIn(a, card) != nil || f.signIn(a, next) != nil {
		t.Error("both cards should sign in")
	}
	if f.signIn(a, people.Proof{Card: card.Card, Date: next.Date}) == nil || f.signIn(b, card) == nil {
		t.Error("a card signs in with another's expiry, or for another person")
	}
	if counts := f.load(withCards, renewed, old); counts != (imports.Counts{}) {
		t.Errorf("the same cards in another order did %+v", counts)
	}
	if summary = f.loadWith(imports.Flags{}, withCards, renewed); f.signIn(a, card) == nil || f.signIn(a, next) != nil || summary.Grave != nil {
		t.Errorf("only the new card should be left, which is no grave change: %s", summary)
	}
}

func TestAPersonsCardsHaveALimitAndAFaultyOneLeavesTheOthersAsTheyWere(t *testing.T) {
	f := newFixture(t)
	f.load(withCards, "<a>,030,<card>,2029-05-31")
	rows := []string{withCards}
	for n := range 33 {
		rows = append(rows, fmt.Sprintf("<a>,030,803800003000000001%02d,2029-05-31", n))
	}
	f.mentions(f.refused(rows...), "more than 32 cards")
	f.loadWith(imports.Flags{SkipInvalid: true}, withCards, rows[1], "<a>,030,<card>,31/02/2029", "<b>,030,,")
	if err := f.signIn(a, card); err != nil {
		t.Error(err)
	}
}

func TestPlaceholdersLockNobodyOutAndImpossibleDeathsAreRefused(t *testing.T) {
	f := newFixture(t)
	summary := f.loadWith(imports.Flags{}, withCards+",birth_date,died_on",
		"<a>,030,<card>,2029-05-31,1970-01-01,31/12/2099", "<b>,030,<card>,9999-12-31,,", "<c>,030,,9999-12-31,,2021-03-14")
	f.mentions(summary.String(), "card_expiry, line 3: a placeholder", "died_on, line 2: a placeholder", "Lombardia  3, of which 1 dead")
	if !f.find(a).DiedOn.IsZero() || !f.find(b).Assisted {
		t.Errorf("got %+v and %+v", f.find(a), f.find(b))
	}
	f.mentions(f.refused("id,region,died_on", "<a>,030,1969-03-04"), "line 2, column died_on: the date of death is before the stored birth date")
}
