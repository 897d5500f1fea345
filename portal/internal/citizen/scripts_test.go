package citizen_test

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/testdb"
)

// markPage leaves a sign that only a new page load removes.
func markPage(p *browser.Page) { browser.Eval[bool](p, `window.samePage = true`) }

func expectSamePage(t *testing.T, p *browser.Page) {
	t.Helper()
	if !browser.Eval[bool](p, `window.samePage === true`) {
		t.Error("the page was loaded again")
	}
}

func TestEverySwapMovesTheFocusOrIsAnnounced(t *testing.T) {
	w, p := serve(t, []string{"PREGRESSO_CODE_ATTEMPTS=1"}), browser.New(t, browser.Options{})
	p.Go(w.Site + "/en/card")
	markPage(p)

	p.TabTo("Fiscal code")
	p.Press("TST", browser.Tab)
	p.WaitUntil(`live.textContent.includes("must have 16 characters") && fiscal_code.ariaInvalid === "true"`)
	if focused := p.Focused(); focused.ID != "card_number" {
		t.Errorf("a field's check moved the focus to %+v", focused)
	}

	p.Press(browser.Enter)
	p.WaitUntil(`document.activeElement.matches(".summary") && document.title.startsWith("Error:")`)
	p.Axe()
	p.Click(".summary a") // An emulated Enter goes on to the field that takes the focus, and sends the form.
	p.WaitUntil(`document.activeElement.id === "fiscal_code"`)

	p.Fill("#fiscal_code", string(holder.ID))
	p.Fill("#card_number", string(holder.Proof.Card))
	p.WaitUntil(`fiscal_code.ariaInvalid === null && document.getElementById("fiscal_code-error").textContent === ""`)
	p.Press(browser.Tab, "1", browser.Tab, "1", browser.Tab, "30", browser.Enter)
	p.WaitUntil(`document.activeElement.matches(".summary") && document.activeElement.innerText.includes("do not match")`)
	p.ClickText("Continue")
	p.WaitUntil(`document.activeElement.tagName === "H1" && document.title.startsWith("Too many attempts")`)
	expectSamePage(t, p)
}

func TestAFailedOrOfflineRequestSaysSoAndKeepsTheAnswers(t *testing.T) {
	w, p := serve(t, nil), browser.New(t, browser.Options{})
	signIn(p, w, holder)
	markPage(p)

	p.Resize(360, 640)
	p.Offline(true)
	answerFirst(p)
	p.WaitFor("button + .failure")
	p.WaitUntil(`live.textContent.includes("We got no answer") && (box =>
		document.elementFromPoint(box.x + box.width / 2, box.bottom - 2)?.matches("button"))(document.querySelector("main button").getBoundingClientRect())`)
	p.Screenshot("offline")
	p.Offline(false)
	p.TakeErrors()

	testdb.Exec(t, w.DB, `ALTER TABLE notices RENAME TO broken`)
	p.Press(browser.Enter)
	p.WaitText("not available just now")
	p.Axe()
	expectSamePage(t, p)
	expectDecisions(t, w, 0)

	// The answer waits for this transaction, as it would for a slow line.
	mending, err := w.DB.BeginTx(t.Context(), nil)
	w.Must(err)
	_, err = mending.ExecContext(t.Context(), `ALTER TABLE broken RENAME TO notices; LOCK TABLE decisions`)
	w.Must(err)
	p.Press(browser.Enter)
	p.WaitUntil(`document.querySelector("button + .sending")?.innerText === "Sending…" && live.textContent === "Sending…"`)
	w.Must(mending.Commit())
	p.WaitText("Your opposition is recorded")
}

func TestASessionWarnsBeforeItEndsAndCanBeExtended(t *testing.T) {
	w, p := serve(t, nil), browser.New(t, browser.Options{})
	signIn(p, w, holder)
	skip := func(minutes string) {
		browser.Eval[bool](p, `(real => !!(Date.now = () => real() + `+minutes+` * 60000))(Date.now)`)
	}
	p.TabTo("I have read and accept")
	p.Press(browser.Space)

	skip("13.2")
	p.WaitText("You are about to be signed out")
	p.Axe()
	if focused := p.Focused(); focused.Label != "Stay signed in" {
		t.Errorf("the focus is on %+v", focused)
	}
	p.Press(browser.Enter)
	p.WaitUntil(`!session.open && document.activeElement.id === "notice" && notice.checked`)

	skip("15.1")
	p.WaitText("Sign in to continue")
}

func TestBackAfterSignOutShowsNothingPersonal(t *testing.T) {
	w := serve(t, nil)
	for _, noScripts := range []bool{false, true} {
		p := browser.New(t, browser.Options{NoScripts: noScripts})
		signIn(p, w, holder)
		p.ClickText("Sign out")
		p.WaitText("You have signed out")
		for _, title := range []string{"Sign in to continue", "All the details are on the back"} {
			p.Back()
			p.WaitText(title)
			if shown := browser.Eval[string](p, `document.body.innerText + [...document.querySelectorAll("input")].map(e => e.value)`); strings.Contains(shown, string(holder.ID)) {
				t.Errorf("with scripts off %t, going back shows: %s", noScripts, shown)
			}
		}
	}
}

func TestTheSwitcherKeepsThePageAndTheSessionWithoutScripts(t *testing.T) {
	w, p := serve(t, nil), browser.New(t, browser.Options{NoScripts: true})
	signIn(p, w, holder)
	p.TabTo("Language")
	p.Press(browser.Enter)
	p.TabTo("Italiano")
	p.Press(browser.Enter)
	p.WaitText("Decisione per " + string(holder.ID))
}
