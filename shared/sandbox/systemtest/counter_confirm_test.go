package systemtest

import (
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

func TestAParentProtectsAtTheCounterWhatWasOpposedOnline(t *testing.T) {
	elder, younger, parent := child(9), child(4), madeup.FiscalCode(30)
	w := newStaffWorld(t, elder, younger)
	w.Decide(elder, world.Oppose)
	w.Decide(younger, world.Oppose)
	holder := w.Visitor()
	opened, err := holder.SignIn(t.Context(), elder)
	w.Must(err)
	w.wantPage(opened, 200, "opposed", "chiunque abbia la sua tessera")

	page := w.atCounter(browser.Options{})
	swipe(page, string(elder.ID), elder)
	page.WaitText("può revocarla online")
	page.Screenshot("counter-exposed")
	page.ClickText("conferma l’opposizione")
	page.WaitUntil(`document.activeElement.id === "answer" && document.querySelector(".who")`)
	page.Press(routine)
	page.WaitText("Indica chi decide")
	page.ClickText("Un genitore")
	page.Press(browser.Tab, string(parent), browser.Enter)
	page.Screenshot("counter-confirming")
	page.Press(browser.Enter)
	page.ClickText("Un altro figlio")
	page.WaitUntil(`document.activeElement.id === "code" && document.querySelector(".family")`)
	swipe(page, string(younger.ID), younger)
	page.Press(browser.Tab, routine)
	page.WaitFor(".sheet")

	swipe(page, string(younger.ID), younger)
	if page.Has(`a[href*="/confirm"]`) {
		t.Error("a protected opposition can be confirmed again")
	}
	refused, err := holder.Choose(t.Context(), opened, world.Revoke)
	w.Must(err)
	w.wantPage(refused, 403, "opposed", "solo allo sportello")
	w.wantRows(`SELECT actor_role FROM decisions ORDER BY seq`, "ASS", "ASS", "GEN", "GEN")
}
