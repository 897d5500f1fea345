package systemtest

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

const whoActed = `SELECT concat_ws(' ', person_id, value, actor_role, actor_id, operator_id, office_code, delegated) FROM decisions WHERE via = 'counter' ORDER BY seq`

func TestAnOfficeServesItsOwnPeopleAndLearnsNothingOfOthers(t *testing.T) {
	local, roman, seafarer, former := madeup.WithCard(1, "030"), madeup.WithSTP(2, "120"), madeup.WithCard(3, ident.SASN), madeup.WithCard(4, "030")
	w := newStaffWorld(t, local, roman, seafarer, former)
	for _, person := range []madeup.Person{roman, seafarer, former} {
		w.Decide(person, world.Oppose)
	}
	former.Assisted = false
	w.Must(w.AddPeople(t.Context(), former))
	asl, usmaf := w.enter(aslOperator.ID), w.enter(usmafOperator)

	const notOurs = "non risulta tra gli assistiti"
	w.wantPage(asl.lookUp(local.ID), 200, "none", "Lombardia")
	w.wantPage(asl.lookUp("]A0*"+local.ID+"*\r"), 200, "none")
	w.wantPage(asl.lookUp(roman.ID), 403, "", notOurs)
	w.wantPage(asl.lookUp(seafarer.ID), 403, "", notOurs)
	w.wantPage(asl.lookUp(madeup.FiscalCode(99)), 403, "", notOurs)
	w.wantPage(asl.lookUp(former.ID), 403, "", "non risulta un’assistenza")
	w.wantPage(asl.lookUp(aslOperator.ID), 403, "", "È il tuo codice")
	w.wantPage(asl.lookUp(`"><script>`), 422, "", `value="&#34;&gt;&lt;script&gt;"`, "16 caratteri")
	w.wantPage(usmaf.lookUp(seafarer.ID), 200, "opposed")
	w.wantPage(usmaf.lookUp(local.ID), 403, "", notOurs)

	// A move between the look-up and the decision.
	form := asl.lookUp(local.ID)
	local.Region = "120"
	w.Must(w.AddPeople(t.Context(), local))
	w.wantPage(asl.record(form, ""), 403, "", notOurs)
	w.wantDecisions(3)
}

func TestTwoTabsEachRecordForThePersonTheyShow(t *testing.T) {
	first, second := madeup.WithCard(1, "030"), madeup.WithSTP(2, "030")
	w := newStaffWorld(t, first, second)
	w.Decide(second, world.Oppose)
	c := w.enter(aslOperator.ID)

	firstTab, secondTab := c.lookUp(first.ID), c.lookUp(second.ID)
	w.wantPage(c.record(firstTab, "code="+string(second.ID)), 200, "opposed", string(first.ID))
	w.wantPage(c.record(secondTab, "choice=revoke&delegation=accepted"), 200, "revoked", string(second.ID))
	w.wantPage(c.record(firstTab, ""), 200, "opposed", string(first.ID)) // A second press adds nothing.
	w.wantRows(whoActed,
		fmt.Sprintf("%s opposed OAM %s %[2]s 030901 f", first.ID, aslOperator.ID),
		fmt.Sprintf("%s revoked OAM %s %[2]s 030901 t", second.ID, aslOperator.ID))
	w.wantRows(`SELECT notice_version FROM decisions EXCEPT SELECT version FROM notices`)

	person := clerk{staffWorld: w, visitor: w.Visitor()}
	_, err := person.visitor.SignIn(t.Context(), first)
	w.Must(err)
	if history := person.get("/it/history").Body; !strings.Contains(history, "ASL &lt;b&gt;di prova") || strings.Contains(history, string(aslOperator.ID)) {
		t.Errorf("the history must name the office, and not the operator:\n%s", history)
	}
}

func TestAFormThatIsIncompleteForeignOrOutOfDateRecordsNothing(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := newStaffWorld(t, person)
	c, colleague := w.enter(aslOperator.ID), w.enter(ofTwoOffices.ID)
	colleague.choose("operator 030901")
	form := c.lookUp(person.ID)

	w.wantPage(c.record(form, "document="), 422, "none", "Conferma di aver controllato")
	w.wantPage(c.record(form, "notice="), 422, "none", "Conferma che l’informativa")
	w.wantPage(c.record(form, "who=uncle"), 422, "none", "Indica chi decide")
	w.wantPage(c.record(form, "choice="), 422, "none", "non indicava quale decisione")
	w.wantPage(c.record(form, "choice=revoke"), 409, "none")
	w.wantPage(c.record(form, "ticket="+string(person.ID)), 422, "", "Il modulo è scaduto")
	w.wantPage(colleague.record(form, ""), 422, "", "Il modulo è scaduto")
	w.wantDecisions(0)

	w.Decide(person, world.Oppose)
	w.wantPage(c.record(form, "notice="), 409, "opposed", "nel frattempo")
	w.Decide(person, world.Revoke)
	w.wantPage(c.record(form, ""), 409, "revoked", "nel frattempo")

	form = c.lookUp(person.ID)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	late := c.record(form, "")
	w.wantPage(late, 403, "revoked", "il termine è scaduto")
	if _, offered := late.Hidden("/it/counter/decision"); offered {
		t.Error("the form is offered after the close")
	}
	w.wantDecisions(2)
}

func TestParentsAndGuardiansDecideUnderTheirOwnCodeAndRole(t *testing.T) {
	today := rome.DateOf(time.Now())
	minor, adult, parent := madeup.WithCard(1, "030"), madeup.WithCard(2, "030"), madeup.FiscalCode(3)
	minor.BirthDate, adult.BirthDate = today.Add(-18, 2), today.Add(-18, -1)
	w := newStaffWorld(t, minor, adult)
	c := w.enter(aslOperator.ID)
	forMinor, forAdult := c.lookUp(minor.ID), c.lookUp(adult.ID)

	w.wantPage(c.record(forMinor, "who=parent"), 422, "none", `href="#actor_code"`)
	w.wantPage(c.record(forMinor, "who=parent&actor_code="+string(minor.ID)), 422, "none", "non quello della persona")
	w.wantPage(c.record(forAdult, "who=parent&actor_code="+string(parent)), 422, "none", "è maggiorenne")
	w.wantPage(c.record(forMinor, "who=parent&actor_code="+strings.ToLower(string(parent))), 200, "opposed", "genitore")
	w.wantPage(c.record(forAdult, "who=guardian&actor_code="+string(parent)), 200, "opposed", "tutore")
	w.wantRows(whoActed,
		fmt.Sprintf("%s opposed GEN %s %s 030901 f", minor.ID, parent, aslOperator.ID),
		fmt.Sprintf("%s opposed TUT %s %s 030901 f", adult.ID, parent, aslOperator.ID))

	// Once of age, the child finds the parent's decision standing, and may change it.
	minor.BirthDate = adult.BirthDate
	w.Must(w.AddPeople(t.Context(), minor))
	w.wantPage(c.lookUp(minor.ID), 200, "opposed")
	w.wantPage(w.Decide(minor, world.Revoke), 200, "revoked")
}

func TestReactivatedCoverGivesThirtyDaysAtTheCounterAlone(t *testing.T) {
	today := rome.DateOf(time.Now())
	recent, late := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	recent.ReactivatedOn, late.ReactivatedOn = today.Add(0, -28), today.Add(0, -30)
	w := newStaffWorld(t, recent, late)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	c := w.enter(aslOperator.ID)
	w.wantPage(c.lookUp(recent.ID), 200, "none", "Scaduto")

	w.Command("portal", "rules", "enable", "reactivated")
	if _, err := w.Visitor().Decide(t.Context(), recent, world.Oppose); err == nil {
		t.Error("the person could decide with their card")
	}
	w.wantPage(c.lookUp(late.ID), 200, "none", "Scaduto")
	form := c.lookUp(recent.ID)
	w.wantPage(form, 200, "none", "è stata riattivata")
	w.wantPage(c.record(form, ""), 200, "opposed")
	w.wantDecisions(1)
}

func TestAnOperatorListsTheirOwnDayAndPrintsAgain(t *testing.T) {
	mine, theirs, roman := madeup.WithCard(1, "030"), madeup.WithCard(2, "030"), madeup.WithCard(3, "120")
	w := newStaffWorld(t, mine, theirs, roman)
	c, colleague := w.enter(ofTwoOffices.ID), w.enter(aslOperator.ID)
	c.choose("operator 120901")
	c.record(c.lookUp(roman.ID), "")
	c.choose("operator 030901")
	w.wantPage(c.get("/it/counter/day"), 200, "", "non hai ancora registrato")
	c.record(c.lookUp(mine.ID), "")
	c.record(c.lookUp(mine.ID), "choice=revoke")
	colleague.record(colleague.lookUp(theirs.ID), "")

	links := regexp.MustCompile(`href="(/it/counter/receipt[^"]*)"`).FindAllStringSubmatch(c.get("/it/counter/day").Body, -1)
	if len(links) != 2 {
		t.Fatalf("got %d receipts, want this operator's 2 at this office", len(links))
	}
	newer, older := html.UnescapeString(links[0][1]), html.UnescapeString(links[1][1])
	w.wantPage(c.get(newer), 200, "revoked", string(mine.ID))
	w.wantPage(c.get(older+"&language=en"), 200, "opposed", `class="sheet" lang="en"`, "Stampa la ricevuta")
	w.wantPage(colleague.get(older), 200, "", "Il mio lavoro di oggi")
}
