package systemtest

import (
	"fmt"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

func TestAnOperatorServesThreePeopleInARowByKeyboardAlone(t *testing.T) { serveAQueue(t, false) }

func serveAQueue(t *testing.T, noScripts bool) {
	opposes, revokes, ward, guardian := madeup.WithCard(1, "030"), madeup.WithSTP(2, "030"), madeup.WithCard(3, "030"), madeup.FiscalCode(4)
	w := newStaffWorld(t, opposes, revokes, ward)
	w.Decide(revokes, world.Oppose)
	page := browser.New(t, browser.Options{NoScripts: noScripts})
	w.providers.Browse(page, aslOperator.ID)

	focusOn := func(id string) {
		t.Helper()
		page.WaitUntil(`document.activeElement.id === "` + id + `" && !document.activeElement.value`)
		if address := page.URL(); strings.Contains(address, "TSTAA") || strings.Contains(address, "STP999") {
			t.Errorf("a code is in the address %s", address)
		}
	}
	scan := func(person madeup.Person, standing string) {
		t.Helper()
		focusOn("code")
		page.Press(string(person.ID), browser.Enter)
		page.WaitText(string(person.ID))
		page.WaitFor(`#answer [data-status="` + standing + `"]`)
		focusOn("answer")
	}
	var receipts []string
	printAndGoOn := func(person madeup.Person, sheet string) {
		t.Helper()
		page.WaitFor(sheet)
		page.WaitText(string(person.ID))
		receipts = append(receipts, page.URL())
		if noScripts {
			page.TabTo("Prossima persona")
		} else {
			page.Axe()
			// A browser without a window has no print dialogue to watch for.
			browser.Eval[bool](page, `(window.print = () => { window.printed = true }, true)`)
			page.Press(browser.Enter)
			page.WaitUntil(`window.printed`)
		}
		focusOn("next-person")
		page.Press(browser.Enter)
	}
	const tab, tick = browser.Tab, browser.Tab + browser.Space

	// Someone unknown costs no extra key: the field is ready again.
	focusOn("code")
	page.Press(string(guardian), browser.Enter)
	page.WaitText("non risulta tra gli assistiti")

	// A form goes as soon as another code is begun, so that it cannot be taken for that person's.
	scan(ward, "none")
	page.TabTo("Codice fiscale o codice STP")
	page.Press("T")
	page.WaitUntil(`!document.querySelector(".visit").checkVisibility()`)
	page.Press("\b")

	scan(opposes, "none")
	page.Screenshot("counter-person")
	page.Press(tab, tick, tick, browser.Enter)
	printAndGoOn(opposes, `.sheet[lang="it"] [data-status="opposed"]`)

	scan(revokes, "opposed")
	page.TabTo("chiede di revocare")
	page.Press(browser.Enter)
	page.WaitFor(".revocation")
	focusOn("answer")
	page.Press(tick, tab, tick, tick, tick, tab, "Eng", tab, browser.Enter)
	printAndGoOn(revokes, `.sheet[lang="en"] [data-status="revoked"]`)

	scan(ward, "none")
	page.Press(tab, browser.Down, browser.Down, tab, string(guardian))
	if noScripts {
		page.Press(tab)
	} else {
		page.Press(browser.Enter) // As a scanner does.
		page.Axe()
	}
	page.Press(browser.Space, tick, browser.Enter)
	printAndGoOn(ward, `.sheet[lang="it"] [data-status="opposed"]`)
	focusOn("code")

	// Nothing in the operator's language goes on paper.
	page.Go(receipts[1])
	page.Media("print")
	page.Screenshot("counter-paper")
	if paper := page.Text("body"); !strings.Contains(paper, string(revokes.ID)) || strings.Contains(strings.ToLower(paper), "ricevuta") {
		t.Errorf("on paper:\n%s", paper)
	}

	w.wantRows(whoActed,
		fmt.Sprintf("%s opposed OAM %s %[2]s 030901 f", opposes.ID, aslOperator.ID),
		fmt.Sprintf("%s revoked OAM %s %[2]s 030901 t", revokes.ID, aslOperator.ID),
		fmt.Sprintf("%s opposed TUT %s %s 030901 f", ward.ID, guardian, aslOperator.ID))
}
