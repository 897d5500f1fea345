package citizen_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestMain(m *testing.M) { testdb.Main(m, browser.Close) }

var (
	holder  = madeup.WithCard(1, "030")
	visitor = madeup.WithSTP(2, "120")
)

// serve runs the real portal, with an open period and these people besides the two above.
func serve(t *testing.T, settings []string, people ...madeup.Person) *world.Test {
	t.Helper()
	w := world.ForTest(t).Open(append(people, holder, visitor)...)
	w.Portal(settings...)
	return w
}

// typeDetails goes from the English start page through a sign-in form, by keyboard alone.
func typeDetails(p *browser.Page, person madeup.Person) {
	if person.ID.IsSTP() {
		p.TabTo("Sign in with your STP code")
		p.Press(browser.Enter)
		p.WaitFor("#stp_code")
		p.TabTo("STP code")
		p.Press(string(person.ID), browser.Tab, person.Proof.Region.Name())
	} else {
		p.TabTo("Sign in with your health card")
		p.Press(browser.Enter)
		p.WaitFor("#fiscal_code")
		p.TabTo("Fiscal code")
		p.Press(string(person.ID), browser.Tab, string(person.Proof.Card))
	}
	date := person.Proof.Date
	p.Press(browser.Tab, strconv.Itoa(date.Day), browser.Tab, strconv.Itoa(int(date.Month)), browser.Tab, strconv.Itoa(date.Year))
}

func signIn(p *browser.Page, w *world.Test, person madeup.Person) {
	p.Go(w.Site + "/en/")
	typeDetails(p, person)
	p.Press(browser.Enter)
	p.WaitFor("main > [data-status]")
}

// answerFirst accepts the notice and confirms the first answer, by keyboard alone.
func answerFirst(p *browser.Page) {
	p.TabTo("I have read and accept")
	p.Press(browser.Space, browser.Tab, browser.Space)
	p.TabTo("Confirm your choice")
	p.Press(browser.Enter)
}

func revokeByKeyboard(p *browser.Page) {
	p.TabTo("Revoke your opposition")
	p.Press(browser.Enter)
	p.WaitFor("#notice")
	p.TabTo("Read the privacy notice")
	p.Press(browser.Enter)
	p.WaitText("Your rights")
	p.TabTo("I have read and accept")
	p.Press(browser.Space, browser.Tab, browser.Down, browser.Enter)
}

func TestAPersonOpposesRevokesAndOpposesAgainByKeyboardAlone(t *testing.T) {
	for _, person := range []madeup.Person{holder, visitor} {
		for _, noScripts := range []bool{false, true} {
			t.Run(fmt.Sprintf("STP %t, scripts off %t", person.ID.IsSTP(), noScripts), func(t *testing.T) {
				w := serve(t, nil)
				p := browser.New(t, browser.Options{NoScripts: noScripts})
				p.Go(w.Site + "/en/")
				p.Axe()
				typeDetails(p, person)
				p.Axe()
				p.Press(browser.Enter)

				before := "none"
				for _, after := range []string{"opposed", "revoked", "opposed"} {
					p.WaitFor("main > [data-status=" + before + "]")
					p.Axe()
					if after == "opposed" {
						answerFirst(p)
					} else {
						revokeByKeyboard(p)
					}
					p.WaitFor(".facts [data-status=" + after + "]")
					p.Axe()
					p.TabTo("Your decision")
					p.Press(browser.Enter)
					before = after
				}
				p.WaitText("Your opposition stands")
				p.TabTo("History")
				p.Press(browser.Enter)
				p.WaitText("Stands now")
				p.Axe()
				p.TabTo("Sign out")
				p.Press(browser.Enter)
				p.WaitText("You have signed out")

				var stored []string
				w.Must(w.DB.SelectContext(t.Context(), &stored, `SELECT value FROM decisions WHERE person_id = $1 ORDER BY seq`, person.ID))
				if !slices.Equal(stored, []string{"opposed", "revoked", "opposed"}) {
					t.Errorf("the register holds %v", stored)
				}
			})
		}
	}
}

func TestAReceiptIsCheckedByKeyboardAlone(t *testing.T) {
	w, p := serve(t, nil), browser.New(t, browser.Options{})
	code := receiptCode(t, w.Decide(holder, "oppose"))
	p.Go(w.Site + "/en/")
	p.TabTo("Check a receipt")
	p.Press(browser.Enter)
	p.WaitFor("#receipt")
	p.TabTo("Verification code")
	p.Press(code, browser.Tab, string(holder.ID), browser.Enter)
	p.WaitUntil(`document.activeElement.innerText === "The receipt is genuine"`)
}
