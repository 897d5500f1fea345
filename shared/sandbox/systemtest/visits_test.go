package systemtest

import (
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestAVisitCountsOnceHoweverManyDecisionsItHolds(t *testing.T) {
	t.Parallel()
	wavering, leaving := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := world.ForTest(t).Open(wavering, leaving)
	portal := w.Portal()

	visitor := w.Visitor()
	_, err := visitor.Decide(t.Context(), wavering, world.Oppose)
	w.Must(err)
	page, err := visitor.Get(t.Context(), "/it/decision")
	w.Must(err)
	if page, err = visitor.Choose(t.Context(), page, world.Revoke); err != nil || page.Standing() != "revoked" {
		t.Fatalf("the revocation ended at %s: %v", page.Path, err)
	}
	mistyped := leaving
	mistyped.Proof.Card = "80380"
	for _, person := range []madeup.Person{mistyped, leaving} {
		_, err = w.Visitor().SignIn(t.Context(), person)
		w.Must(err)
	}

	w.Must(portal.Stop().Err())
	got := testdb.Get[string](t, w.DB, `SELECT string_agg(line, ', ' ORDER BY line) FROM (
		SELECT concat_ws(' ', via, language, step, nullif(field, ''), sum(total)) line FROM usage_tallies GROUP BY via, language, step, field) lines`)
	if want := "card it answered 1, card it entered 2, card it problem.card_length card_number 1, card it stopped 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
