package systemtest

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestWithALiveRegistryNothingIsCopiedAndAnOutageOnlyDelays(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	mover, foreigner, uncovered := madeup.WithCard(1, "030"), madeup.WithSTP(2, "120"), madeup.WithCard(3, "030")
	uncovered.Assisted = false
	w := world.ForTest(t)
	registry, err := ana.Start(w.Authority, mover, foreigner, uncovered)
	w.Must(err)
	defer registry.Close()
	settings, err := registry.Settings(w.Dir)
	w.Must(err)
	w.Set(settings...)

	if err := w.AddPeople(ctx, mover); err == nil || !strings.Contains(err.Error(), "no copy of the population is stored") {
		t.Errorf("an import gave %v", err)
	}
	w.Must(w.OpenPeriod(ctx, world.Period))
	w.Portal()
	signIn := func(visitor *world.Visitor, person madeup.Person, want int) world.Page {
		t.Helper()
		page, err := visitor.SignIn(ctx, person)
		if err != nil || page.Code != want {
			t.Fatalf("signing in gave %d (%v), want %d", page.Code, err, want)
		}
		return page
	}
	signIn(w.Visitor(), uncovered, http.StatusForbidden)
	signIn(w.Visitor(), madeup.WithCard(4, "030"), http.StatusUnprocessableEntity)
	w.Decide(foreigner, world.Oppose)
	midway := w.Visitor()
	form := signIn(midway, mover, http.StatusOK)

	registry.Behave(ana.Down)
	for range 15 { // More than the limit on failed attempts, of which these are none.
		signIn(w.Visitor(), mover, http.StatusServiceUnavailable)
	}
	if page, err := midway.Choose(ctx, form, world.Oppose); err != nil || page.Code != http.StatusServiceUnavailable {
		t.Errorf("deciding gave %d (%v), want 503", page.Code, err)
	}
	registry.Behave(nil)
	w.Decide(mover, world.Oppose)

	mover.Region = "050"
	registry.Put(mover)
	registry.Behave(ana.Down)
	if err := w.ClosePeriod(ctx, world.Period); err == nil || !strings.Contains(err.Error(), "registry is unavailable") || w.Regions.Count() != 0 {
		t.Fatalf("the worker sent %d messages and said: %v", w.Regions.Count(), err)
	}
	registry.Behave(nil)
	w.Command("worker", "once")
	_, list, err := w.BlockList(ctx)
	w.Must(err)
	if w.Regions["050"].Count() != 1 || w.Regions["120"].Count() != 1 || w.Regions.Count() != 2 || len(list) != 2 {
		t.Errorf("%d messages, %d of them to the new region, and %d people blocked", w.Regions.Count(), w.Regions["050"].Count(), len(list))
	}

	if copied := testdb.Get[int](t, w.DB, `SELECT count(*) FROM people`); copied != 0 {
		t.Errorf("%d people were copied", copied)
	}
	if logs := w.Logs.String(); strings.Contains(logs, string(mover.ID)) || strings.Contains(logs, string(mover.Proof.Card)) {
		t.Error("the logs hold an identifier or a card number")
	}
}
