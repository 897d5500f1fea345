package citizen_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestABirthDateTypedAsTheExpiryIsNamedAndIsNoFailedAttempt(t *testing.T) {
	// Born 1 January, a century before their card expires.
	year := time.Now().Year() + 2
	centenarian := withCode(3, "TSTAAA"+strconv.Itoa(year)[2:]+"A41Y001")
	centenarian.Proof.Date = rome.Date{Year: year, Month: 1, Day: 1}
	w := serve(t, nil, centenarian)
	_, values := details(holder)
	for _, year := range []string{"1970", "70"} {
		page := send(t, w.Visitor(), "/en/card", values, fields{"expiry_day": "1", "expiry_month": "1", "expiry_year": year})
		expect(t, page, http.StatusUnprocessableEntity, "This is the date of birth")
	}
	if n := testdb.Get[int](t, w.DB, `SELECT count(*) FROM attempts`); n != 0 {
		t.Errorf("%d failed attempts were counted", n)
	}
	_, values = details(centenarian)
	expect(t, send(t, w.Visitor(), "/en/card", values, fields{"expiry_day": "1", "expiry_month": "1"}), http.StatusOK, "Decision for")
}

func TestAWrongLengthSaysHowMuchWasTyped(t *testing.T) {
	w := serve(t, nil)
	expect(t, send(t, w.Visitor(), "/en/card", fields{"fiscal_code": "TST AAA 70A01 Y00", "card_number": "80380 123"}),
		http.StatusUnprocessableEntity, "characters typed: 14", "digits typed: 8")
	expect(t, send(t, w.Visitor(), "/en/stp", fields{"stp_code": "999000000002"}), http.StatusUnprocessableEntity, "13 digits", "digits typed: 12")
}

func TestTheLastAttemptBeforeALockIsAnnounced(t *testing.T) {
	w := serve(t, []string{"PREGRESSO_CODE_ATTEMPTS=3"})
	_, card := details(holder)
	for route, values := range map[string]fields{"/en/card": card, "/en/verify": {"receipt": "0000000000000000", "id": string(holder.ID)}} {
		if said := find(t, send(t, w.Visitor(), route, values, wrongYear), ".summary li"); said.Length() != 1 {
			t.Errorf("%s warns too early: %s", route, said.Text())
		}
		expect(t, send(t, w.Visitor(), route, values, wrongYear), http.StatusUnprocessableEntity, "one attempt left")
		expect(t, send(t, w.Visitor(), route, values, wrongYear), http.StatusUnprocessableEntity, "That was the last attempt")
		expect(t, send(t, w.Visitor(), route, values, wrongYear), http.StatusTooManyRequests)
	}
}

func TestChangingLanguageKeepsWhatWasTypedAndOutOfTheAddress(t *testing.T) {
	w := serve(t, nil)
	for _, noScripts := range []bool{false, true} {
		p := browser.New(t, browser.Options{NoScripts: noScripts})
		p.Go(w.Site + "/en/")
		typeDetails(p, visitor)
		p.Click(".languages summary")
		p.Screenshot("languages-" + strconv.FormatBool(noScripts))
		p.ClickText("Italiano")
		p.WaitUntil(`document.documentElement.lang === "it"`)
		if address := p.URL(); !strings.HasSuffix(address, "/it/stp") || p.Has(".summary") || browser.Eval[int](p, `sessionStorage.length`) != 0 {
			t.Errorf("with scripts off %t, %s has a query or an error, or the answers are still stored", noScripts, address)
		}
		p.TabTo("Anno")
		p.Press(browser.Enter)
		p.WaitText("Decisione per " + string(visitor.ID))
	}
}
