package systemtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestAFiscalCodeLeadsToItsProfileOrToAChoice(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := newStaffWorld(t, person)
	several := w.enter(ofTwoOffices.ID)
	for want, c := range map[string]clerk{
		"/it/decision": w.enter(person.ID), "/it/counter": w.enter(usmafOperator), "/it/monitor": w.enter(reportReader), "/it/profile": several,
	} {
		if c.landed.Path != want || c.landed.Code != 200 {
			t.Errorf("landed on %s with status %d, want %s", c.landed.Path, c.landed.Code, want)
		}
	}

	w.wantPage(several.choose("operator 001901"), 422, "", "Scegli uno dei profili")
	w.wantPage(several.choose("operator 030901"), 200, "", "ASL &lt;b&gt;di prova")
	form := several.lookUp(person.ID)
	w.wantPage(several.choose("operator 120901"), 200, "", "ASL del Lazio")
	w.wantPage(several.record(form, ""), 422, "", "Il modulo è scaduto")
	w.wantPage(several.choose("myself"), 200, "none", string(ofTwoOffices.ID))
	if page := several.get("/it/counter"); page.Path != "/it/profile" {
		t.Errorf("a citizen's session reached %s", page.Path)
	}
}

func TestWithdrawnRightsAreGoneOnTheNextRequest(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := newStaffWorld(t, person)
	c := w.enter(aslOperator.ID)
	form := c.lookUp(person.ID)
	wantShutOut := func() {
		t.Helper()
		w.wantPage(c.record(form, ""), 403, "", "non è più abilitato")
		w.wantDecisions(0)
	}
	for kind, code := range map[string]string{"operators": string(aslOperator.ID), "offices": "30901"} {
		w.Command("portal", kind, "disable", code)
		wantShutOut()
		if list := w.Command("portal", kind, "list", "--region", "Lombardia"); strings.Count(list, "disabled") != 1 || strings.Contains(list, "Lazio") {
			t.Errorf("got the list\n%s", list)
		}
		w.Command("portal", kind, "enable", code)
		w.wantPage(c.lookUp(person.ID), 200, "none")
	}
	w.load("operators", fmt.Sprintf("fiscal_code,office,active\n%s,030901,no\n", aslOperator.ID))
	wantShutOut()
}

func TestTheAccessLogHasWhatStaffDidAndNothingOfCitizens(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := newStaffWorld(t, person)
	signIn := func(atDoor bool, login idp.Login) {
		c := clerk{staffWorld: w, visitor: w.Visitor()}
		if atDoor {
			w.wantPage(c.get("/it/counter"), 403, "", "Area riservata al personale", "SPID")
		}
		_, err := w.providers.SignIn(t.Context(), c.visitor, login)
		w.Must(err)
	}
	signIn(false, idp.Login{ID: person.ID})
	signIn(false, idp.Login{ID: person.ID, Change: idp.Fail(19)})
	signIn(true, idp.Login{ID: aslOperator.ID, Change: idp.Fail(19)})
	signIn(true, idp.Login{ID: madeup.FiscalCode(9), Provider: idp.CIE})

	c := w.enter(aslOperator.ID)
	c.record(c.lookUp(person.ID), "")
	c.get("/it/monitor")
	c.submit(c.get("/it/counter/day"), "/it/sign-out", "")

	by := func(entry string) string { return string(aslOperator.ID) + " 127.0.0.1 " + entry }
	w.wantRows(`SELECT concat_ws(' ', actor, address, action, detail, length(subject)) FROM audit_log WHERE action <> 'command' ORDER BY seq`,
		" 127.0.0.1 failed_sign_in spid: attempts 0",
		string(madeup.FiscalCode(9))+" 127.0.0.1 failed_sign_in cie: no active profile 0",
		by("sign_in operator 030901 by spid 0"),
		by("look_up operator 030901 32"),
		by("decision operator 030901 32"),
		by("receipt operator 030901 32"),
		by("refused GET /:lang/monitor 0"),
		by("day_list operator 030901 0"),
		by("sign_out operator 030901 0"))

	w.Command("worker", "retry")
	about := w.Command("portal", "audit", "export", "--person", string(person.ID))
	export := w.Command("portal", "audit", "export")
	if strings.Count(about, "\n") != 3 || strings.Contains(export, string(person.ID)) || strings.Contains(export, "oppos") {
		t.Errorf("got\n%s\nof\n%s", about, export)
	}
	for _, command := range []string{"portal import people", "portal period add", "portal import operators", "worker retry", "portal audit export"} {
		if !strings.Contains(export, `"detail":"`+command+`"`) {
			t.Errorf("%s is not in the log", command)
		}
	}
	if logs := w.Logs.String(); strings.Contains(logs, string(person.ID)) {
		t.Errorf("the person's code is in the programs' output:\n%s", logs)
	}
}

func TestAStrangerCannotFloodTheAccessLogWithFailedSignIns(t *testing.T) {
	w := newStaffWorld(t)
	w.Portal("PREGRESSO_ADDRESS_ATTEMPTS=3")
	stranger := clerk{staffWorld: w, visitor: w.Visitor()}
	stranger.get("/it/counter")
	for range 6 {
		w.wantPage(stranger.get("/it/spid/failed/cancelled"), 403, "")
	}
	w.wantRows(`SELECT count(*) FROM audit_log WHERE action = 'failed_sign_in'`, "3")
}

func TestNothingIsShownOrRecordedWhileTheAccessLogCannotBeWritten(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := newStaffWorld(t, person)
	c := w.enter(aslOperator.ID)
	form := c.lookUp(person.ID)
	testdb.Exec(t, w.DB, `ALTER TABLE audit_log ADD CHECK (false) NOT VALID`)

	w.wantPage(c.lookUp(person.ID), 500, "")
	w.wantPage(c.record(form, ""), 500, "")
	w.wantDecisions(0)
	if w.Run(t.Context(), "portal", "operators", "list").Err() == nil {
		t.Error("a command ran unrecorded")
	}
	if output := w.Command("portal", "audit", "verify"); !strings.Contains(output, "intact") {
		t.Errorf("got %s", output)
	}
}

func TestAuditVerifyExitsWithOneAndNamesTheEntry(t *testing.T) {
	w := newStaffWorld(t)
	testdb.Exec(t, w.DB, `CREATE TABLE earlier_log AS TABLE audit_log; CREATE TABLE earlier_head AS TABLE audit_head`)
	next := testdb.Get[int](t, w.DB, `SELECT seq + 1 FROM audit_head`)
	checkpoint := filepath.Join(t.TempDir(), "checkpoints.jsonl")
	w.Must(os.WriteFile(checkpoint, []byte(w.Command("portal", "audit", "checkpoint")), 0o600))
	w.Command("portal", "audit", "verify", "--checkpoint", checkpoint)

	for tampering, want := range map[string]string{
		`UPDATE audit_log SET actor = 'nobody' WHERE seq = 2`: "entry 2 was altered",
		`DELETE FROM audit_log WHERE seq = 3`:                 "entry 3 was removed",
		`INSERT INTO audit_log SELECT 900, at, actor, address, action, detail, subject, key_id, prev, hash FROM audit_log LIMIT 1`: "entry 900 was inserted",
		`SELECT 'only the earlier copy'`: fmt.Sprintf("entry %d was removed: a checkpoint", next),
	} {
		testdb.Exec(t, w.DB, `TRUNCATE audit_log, audit_head; INSERT INTO audit_log TABLE earlier_log; INSERT INTO audit_head TABLE earlier_head;`+tampering)
		if result := w.Run(t.Context(), "portal", "audit", "verify", "--checkpoint", checkpoint); result.Code != 1 || !strings.Contains(result.Output, want) {
			t.Errorf("%s: got %+v, want %q", tampering, result, want)
		}
	}
}
