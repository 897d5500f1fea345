package citizen_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

func expectOnlyAnOpposition(t *testing.T, w *world.Test, person madeup.Person) {
	t.Helper()
	var stored []string
	w.Must(w.DB.SelectContext(t.Context(), &stored, `SELECT value FROM decisions WHERE person_id = $1 ORDER BY seq`, person.ID))
	if !slices.Equal(stored, []string{"opposed"}) {
		t.Errorf("the register holds %v", stored)
	}
}

// settle waits for whatever a click or a key began.
func settle(p *browser.Page) { p.WaitUntil(`!document.querySelector(".sending")`) }

func TestRepeatingTheClicksThatOpposedNeverRevokes(t *testing.T) {
	w := serve(t, nil)
	for person, options := range map[*madeup.Person]browser.Options{&holder: {Width: 1366, Height: 768}, &visitor: {Width: 360, Height: 1200}} {
		p := browser.New(t, options)
		signIn(p, w, *person)
		// Places on the page, as a hand remembers them.
		places := browser.Eval[[][2]float64](p, `["#notice", "#choice", "main form button"].map(s => {
			const box = document.querySelector(s).getBoundingClientRect();
			return [box.x + box.width / 2, box.y + box.height / 2];
		})`)
		clickThrough := func() {
			for _, place := range places {
				scrolled := browser.Eval[float64](p, fmt.Sprintf(`(scrollTo(0, %f - innerHeight + 40), scrollY)`, place[1]))
				browser.Run(p, chromedp.MouseClickXY(place[0], place[1]-scrolled))
				settle(p)
			}
		}
		clickThrough()
		p.WaitFor(".facts [data-status=opposed]")
		p.Back()
		p.WaitText("Your opposition stands")
		p.WaitText("You need do nothing more")
		p.WaitFor(`main a[href="/en/receipt"]`)
		clickThrough()

		// Even if a stray click has opened the other question.
		p.Go(w.Site + "/en/revoke")
		clickThrough()
		expectOnlyAnOpposition(t, w, *person)
	}
}

func TestRepeatingTheKeysThatOpposedNeverRevokes(t *testing.T) {
	w := serve(t, nil)
	for person, noScripts := range map[*madeup.Person]bool{&holder: false, &visitor: true} {
		p := browser.New(t, browser.Options{NoScripts: noScripts})
		signIn(p, w, *person)
		answerFirst(p)
		p.WaitFor(".facts [data-status=opposed]")
		p.Back()
		p.WaitText("Your opposition stands")
		p.Axe()
		if browser.Eval[bool](p, `[...document.querySelectorAll("main :is(input, button)")].some(e => e.checkVisibility())`) {
			t.Error("the page has something to tick or send")
		}

		p.TabTo("Revoke your opposition")
		p.Press(browser.Enter)
		p.WaitText("Loading cannot be undone")
		answerFirst(p)
		p.WaitFor(".facts [data-status=opposed]")
		expectOnlyAnOpposition(t, w, *person)
	}
}

func TestRevokingHasItsOwnPageAndAProgramStillDoesItInOneStep(t *testing.T) {
	w := serve(t, nil)
	v := w.Visitor()
	old := enter(t, v, holder)
	expect(t, open(t, v, "/en/revoke"), http.StatusOK, "Do you want to oppose")
	submit(t, v, old, "/en/decision", oppose)
	expect(t, submit(t, v, old, "/en/decision", fields{"choice": "revoke"}), http.StatusUnprocessableEntity, "Your opposition stands", "we recorded nothing")
	expect(t, send(t, v, "/en/revoke", fields{"choice": "revoke"}), http.StatusUnprocessableEntity, "Do you want to revoke", "Confirm that you have read")
	expect(t, send(t, v, "/en/revoke", fields{"choice": "oppose"}), http.StatusOK, "Your opposition stands")
	expectOnlyAnOpposition(t, w, holder)

	if page := send(t, v, "/en/decision", revoke); !page.IsReceipt() || page.Standing() != "revoked" {
		t.Errorf("the released form led to %s, where %s stands", page.Path, page.Standing())
	}
	for _, route := range []string{"/en/decision", "/en/history"} {
		if find(t, open(t, v, route), `main a[href="/en/receipt"]`).Length() != 1 {
			t.Errorf("%s does not link to the receipt", route)
		}
	}
}

func TestAParentCanOpposeOnlineAndIsSpokenTo(t *testing.T) {
	child := madeup.WithCard(3, "030")
	child.BirthDate = rome.DateOf(time.Now()).Add(-9, 0)
	w := serve(t, nil, child)
	v := w.Visitor()
	expect(t, enter(t, v, child), http.StatusOK, "your child’s older documents", "a parent or guardian decides")
	send(t, v, "/en/decision", oppose)
	expect(t, open(t, v, "/en/decision"), http.StatusOK, "are not loaded into your child’s FSE")
	expectOnlyAnOpposition(t, w, child)
}

func TestAfterTheDeadlineWhatStandsComesFirst(t *testing.T) {
	w := serve(t, nil)
	w.Decide(holder, "oppose")
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	for person, want := range map[*madeup.Person]string{&holder: "Your opposition stands", &visitor: "No opposition stands: the documents can be loaded"} {
		if page := enter(t, w.Visitor(), *person); find(t, page, "h1").Text() != want || find(t, page, "h1 + [data-status]").Length() != 1 {
			t.Errorf("the page does not open with %q: %s", want, find(t, page, "main").Text())
		}
	}
	expect(t, open(t, w.Visitor(), "/en/"), http.StatusOK, "Oppositions still stand")
}

func TestAFormSentAfterItsSessionIsSaidToHaveRecordedNothing(t *testing.T) {
	w := serve(t, nil)
	form, v := enter(t, w.Visitor(), holder), w.Visitor() // A cookie that has run out is no cookie.
	page := submit(t, v, form, "/en/decision", oppose)
	expect(t, page, http.StatusOK, "nothing was recorded")
	if find(t, page, ".summary h2").Length() != 1 || find(t, open(t, v, "/en/session-ended"), ".summary").Length() != 0 {
		t.Error("the message has no heading, or outlasts its page")
	}
	expectDecisions(t, w, 0)
}
