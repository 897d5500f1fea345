package systemtest

import (
	"regexp"
	"strings"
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

	page := w.atCounter()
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

func TestNobodyIsSelectedToRevokeAGuardiansOpposition(t *testing.T) {
	ward, other := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := newStaffWorld(t, ward, other)
	c := w.enter(aslOperator.ID)
	c.record(c.lookUp(ward.ID), "who=guardian&actor_code="+string(madeup.FiscalCode(30)))
	c.record(c.lookUp(other.ID), "")
	for person, selected := range map[*madeup.Person]bool{&ward: false, &other: true} {
		form := c.get(regexp.MustCompile(`/it/counter/revoke[^"]*`).FindString(c.lookUp(person.ID).Body))
		if strings.Contains(form.Body, `id="who" checked`) != selected {
			t.Errorf("%s: the person should be selected: %t", person.ID, selected)
		}
	}
}
