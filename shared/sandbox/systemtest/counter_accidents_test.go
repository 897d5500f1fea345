package systemtest

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

// routine is the guide's keys, from a look-up to a receipt.
const routine = browser.Tab + browser.Tab + browser.Space + browser.Tab + browser.Space + browser.Enter

const allDecisions = `SELECT concat_ws(' ', person_id, value) FROM decisions ORDER BY seq`

func (w staffWorld) atCounter() *browser.Page {
	page := browser.New(w.t, browser.Options{Width: 1366, Height: 768})
	w.providers.Browse(page, aslOperator.ID)
	page.WaitUntil(`document.activeElement.id === "code"`)
	return page
}

// swipe sends what a reader would, to wherever the focus is, and waits for the person's form.
func swipe(page *browser.Page, keys string, person madeup.Person) {
	browser.Eval[bool](page, `(document.getElementById("answer")?.removeAttribute("id"), true)`)
	page.Press(keys, browser.Enter)
	page.WaitUntil(`document.activeElement.id === "answer" && whose.innerText === "` + string(person.ID) + `"`)
}

func child(n int) madeup.Person {
	person := madeup.WithCard(n, "030")
	person.BirthDate = rome.DateOf(time.Now()).Add(-n, 0)
	return person
}

func TestTheRoutineReprintsAStandingOppositionAndNeverRevokesIt(t *testing.T) {
	opposed, newcomer := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := newStaffWorld(t, opposed, newcomer)
	w.Decide(opposed, world.Oppose)
	page := w.atCounter()

	swipe(page, string(newcomer.ID), newcomer)
	places := browser.Eval[[][2]float64](page, `["#document", "#notice", ".visit button"].map(s => {
		const box = document.querySelector(s).getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})`)
	swipe(page, string(opposed.ID), opposed)
	page.WaitText("L’opposizione è già registrata")
	page.Press(routine)
	page.WaitFor(`.sheet [data-status="opposed"]`)
	w.wantRows(`SELECT DISTINCT action FROM audit_log WHERE action IN ('receipt', 'decision')`, "receipt")

	// The same keys on the revocation's own form.
	swipe(page, string(opposed.ID), opposed)
	page.ClickText("chiede di revocare")
	page.WaitUntil(`document.activeElement.id === "answer" && document.querySelector(".revocation")`)
	page.Press(routine)
	page.WaitText("Conferma che chi decide vuole revocare")

	// And the clicks that record an opposition.
	swipe(page, string(opposed.ID), opposed)
	for _, place := range places {
		browser.Run(page, chromedp.MouseClickXY(place[0], place[1]))
		page.WaitUntil(`!document.querySelector(".sending")`)
	}
	w.wantRows(allDecisions, string(opposed.ID)+" opposed")
}

func TestAScanIsHeardWhereverTheFocusIs(t *testing.T) {
	first, second := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := newStaffWorld(t, first, second)
	page := w.atCounter()
	for focus, keys := range map[string]string{
		"#answer": string(second.ID), "#notice": "]A0*" + string(second.ID) + "*", "#language": string(second.ID),
		".visit button": "%" + string(second.ID) + "PROVA  NOME?", "footer a": string(second.ID),
	} {
		swipe(page, string(first.ID), first)
		page.Press(strings.TrimSuffix(routine, browser.Enter)) // One Enter from recording.
		browser.Eval[bool](page, `(document.querySelector("`+focus+`").focus(), true)`)
		swipe(page, keys, second)
	}
	for _, list := range []string{"#language", ".languages summary"} {
		swipe(page, string(first.ID), first)
		page.Click(list)
		page.WaitFor(":open")
		page.Screenshot("counter-open-" + list[1:5] + list[len(list)-1:])
		swipe(page, string(second.ID), second)
	}
	browser.Eval[bool](page, `(real => !!(Date.now = () => real() + 13.5 * 60000))(Date.now)`)
	page.WaitUntil(`session.open`)
	swipe(page, string(first.ID), first)
	swipe(page, string(second.ID), second)
	page.Press(routine)
	page.WaitFor(".sheet")
	swipe(page, string(first.ID), first)
	w.wantRows(allDecisions, string(second.ID)+" opposed")
}

func TestAStripeGivesItsCodeAndItsNameGoesNowhere(t *testing.T) {
	person := child(1)
	w := newStaffWorld(t, person)
	c := w.enter(aslOperator.ID)
	form := c.lookUp("%" + person.ID + "COGNOMEFINTO  NOME?")
	misread, incomplete := c.lookUp("%"+person.ID[:9]+"COGNOMEFINTO  NOME?"),
		c.record(form, "notice=&who=parent&actor_code="+url.QueryEscape("%"+string(madeup.FiscalCode(9))+"COGNOMEFINTO  NOME?"))
	w.wantPage(form, 200, "none", string(person.ID))
	w.wantPage(misread, 422, "")
	w.wantPage(incomplete, 422, "none", `value="`+string(madeup.FiscalCode(9))+`"`)
	if strings.Contains(form.Body+misread.Body+incomplete.Body+w.Logs.String(), "COGNOME") {
		t.Error("the name is in a page or a log")
	}
}

func TestAParentOpposesForTwoChildrenAndTheirCardsCannotUndoIt(t *testing.T) {
	elder, younger, stranger, parent := child(9), child(4), child(5), madeup.FiscalCode(30)
	w := newStaffWorld(t, elder, younger, stranger)
	page := w.atCounter()
	swipe(page, string(elder.ID), elder)
	page.WaitText("Minorenne")
	page.Press(routine)
	page.WaitText("Indica chi decide")
	page.ClickText("Un genitore")
	page.Press(browser.Tab, string(parent), browser.Enter, browser.Enter) // The boxes are still ticked.
	page.ClickText("Un altro figlio")
	page.WaitUntil(`document.activeElement.id === "code" && document.querySelector(".family")`)
	swipe(page, string(younger.ID), younger)
	page.Press(browser.Tab, routine)
	page.WaitFor(".sheet")
	swipe(page, string(stranger.ID), stranger)
	if page.Has(".who :checked") {
		t.Error("someone is selected for another family's child")
	}

	holder := w.Visitor()
	standing, err := holder.SignIn(t.Context(), elder)
	w.Must(err)
	w.wantPage(standing, 200, "opposed", "solo allo sportello")
	refused, err := holder.Choose(t.Context(), standing, world.Revoke)
	w.Must(err)
	w.wantPage(refused, 403, "opposed", "non è stata registrata", "solo allo sportello")

	page = browser.New(t, browser.Options{})
	page.Go(w.Site + "/it/card")
	page.TabTo("Codice fiscale")
	page.Press(string(younger.ID), browser.Tab, string(younger.Proof.Card), browser.Tab, younger.Proof.Date.String(), browser.Enter)
	page.WaitText("solo allo sportello")
	page.Go(w.Site + "/it/revoke")
	if page.Has(`[value="revoke"], a[href$="/revoke"]`) {
		t.Error("the child's card is offered a revocation")
	}
	w.wantRows(whoActed,
		fmt.Sprintf("%s opposed GEN %s %s 030901 f", elder.ID, parent, aslOperator.ID),
		fmt.Sprintf("%s opposed GEN %s %s 030901 f", younger.ID, parent, aslOperator.ID))
	w.wantDecisions(2)
}

func TestAnyStandingReceiptCanBeReprinted(t *testing.T) {
	opposed, revoked := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := newStaffWorld(t, opposed, revoked)
	w.Decide(opposed, world.Oppose)
	w.Decide(revoked, world.Oppose, world.Revoke)
	c := w.enter(aslOperator.ID)
	reprint := func(person madeup.Person) world.Page {
		link := regexp.MustCompile(`/it/counter/receipt[^"]*`).FindString(c.lookUp(person.ID).Body)
		return c.get(html.UnescapeString(link))
	}
	w.wantPage(c.record(c.lookUp(opposed.ID), "document="), 422, "opposed", "Conferma di aver controllato")
	w.wantPage(c.record(c.lookUp(opposed.ID), "language=ar"), 200, "opposed", `class="sheet" lang="ar"`)
	w.wantPage(reprint(revoked), 200, "revoked", `class="sheet"`)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	w.wantPage(reprint(opposed), 200, "opposed", `class="sheet"`)
	w.wantRows(`SELECT action FROM audit_log WHERE action IN ('receipt', 'decision')`, "receipt", "receipt", "receipt")
	w.wantDecisions(3)
}

func TestAfterATimeOutAnOperatorIsBackAtTheirCounter(t *testing.T) {
	w := newStaffWorld(t)
	page := browser.New(t, browser.Options{})
	w.providers.Browse(page, ofTwoOffices.ID)
	page.ClickText("ASL del Lazio")
	page.ClickText("Continua")
	page.WaitFor("#code")
	browser.Eval[bool](page, `(real => !!(Date.now = () => real() + 16 * 60000))(Date.now)`)
	page.WaitText("Area riservata al personale")
	page.WaitText("non è stato registrato nulla")
	page.WaitFor(`main a[href="/it/spid"]`)
	w.providers.Browse(page, ofTwoOffices.ID)
	page.WaitUntil(`document.activeElement.id === "code" && document.querySelector(".desk").innerText.includes("ASL del Lazio")`)

	page.ClickText("Esci")
	page.WaitText("Hai chiuso la sessione")
	w.providers.Browse(page, ofTwoOffices.ID)
	page.WaitText("Scegli un profilo")

	// With scripts off, the form is the first to find out.
	c := w.enter(ofTwoOffices.ID)
	c.choose("operator 030901")
	form := c.lookUp(aslOperator.ID)
	c.visitor = w.Visitor()
	w.wantPage(c.record(form, ""), http.StatusForbidden, "", "non è stato registrato nulla")
}
