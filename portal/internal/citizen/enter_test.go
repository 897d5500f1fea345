package citizen_test

import (
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

var wrongYear = fields{"expiry_year": "2030"}

func TestAWrongCardAndAnUnknownPersonGetTheSameAnswer(t *testing.T) {
	uncovered := madeup.WithCard(3, "030")
	uncovered.Assisted = false
	w := serve(t, nil, uncovered)

	var answers []string
	for _, person := range []madeup.Person{holder, uncovered, madeup.WithCard(99, "030")} {
		_, values := details(person)
		page := send(t, w.Visitor(), "/en/card", values, wrongYear)
		expect(t, page, http.StatusUnprocessableEntity, "do not match our records")
		answers = append(answers, strings.NewReplacer(values["fiscal_code"], "", values["card_number"], "").Replace(page.Body))
	}
	if answers[0] != answers[1] || answers[0] != answers[2] {
		t.Error("the answers differ")
	}

	v := w.Visitor()
	enter(t, v, holder)
	expect(t, enter(t, v, uncovered), http.StatusForbidden, "no active health cover")
	expect(t, open(t, v, "/en/decision"), http.StatusOK, "Sign in to continue")
}

func TestFailuresLockOneCodeOnEveryInstanceForAShortTime(t *testing.T) {
	w := serve(t, nil)
	first := w.Site
	w.Portal()
	_, values := details(holder)
	for range 8 {
		expect(t, enter(t, w.Visitor(), holder), http.StatusOK, "Decision for") // Successes never count.
	}

	form := open(t, w.Visitor(), "/en/card")
	var told atomic.Int32
	var guesses sync.WaitGroup
	for i := range 20 {
		guesses.Go(func() {
			v := world.NewVisitor([]string{first, w.Site}[i%2], nil)
			if submit(t, v, form, "/en/card", values, wrongYear).Code == http.StatusUnprocessableEntity {
				told.Add(1)
			}
		})
	}
	guesses.Wait()
	if told.Load() != 5 {
		t.Errorf("%d guesses in a burst got an answer, not 5", told.Load())
	}
	locked := enter(t, w.Visitor(), holder)
	expect(t, locked, http.StatusTooManyRequests, "Try again in 10 minutes")
	if locked.Header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	expect(t, enter(t, w.Visitor(), visitor), http.StatusOK, "Decision for")

	testdb.Exec(t, w.DB, `UPDATE attempts SET expires_at = now()`)
	expect(t, send(t, w.Visitor(), "/en/card", values, wrongYear), http.StatusUnprocessableEntity)
	expect(t, enter(t, w.Visitor(), holder), http.StatusOK, "Decision for")
}

// forwardedFor is a proxy's word on who is calling.
type forwardedFor string

func (address forwardedFor) RoundTrip(r *http.Request) (*http.Response, error) {
	r.Header.Set("X-Forwarded-For", string(address))
	return http.DefaultTransport.RoundTrip(r)
}

func TestFailuresLockAnAddressWhichOnlyATrustedProxyCanName(t *testing.T) {
	w := serve(t, []string{"PREGRESSO_ADDRESS_ATTEMPTS=2", "PREGRESSO_TRUSTED_PROXIES=127.0.0.0/8"})
	from := func(address string) *world.Visitor { return world.NewVisitor(w.Site, forwardedFor(address)) }
	guess := func() {
		for i, address := range []string{"2001:db8::1", "2001:db8::2"} {
			expect(t, enter(t, from(address), madeup.WithCard(90+i, "030")), http.StatusUnprocessableEntity)
		}
	}
	guess()
	expect(t, enter(t, from("2001:db8::3"), holder), http.StatusTooManyRequests)
	expect(t, enter(t, from("192.0.2.1"), holder), http.StatusOK)

	w.Portal("PREGRESSO_ADDRESS_ATTEMPTS=2")
	guess()
	expect(t, enter(t, from("192.0.2.1"), holder), http.StatusTooManyRequests)
}

func TestACopiedCookieDiesWithItsSession(t *testing.T) {
	w := serve(t, nil)
	site, _ := url.Parse(w.Site)
	copyOf := func(v *world.Visitor) *world.Visitor {
		thief := w.Visitor()
		thief.Client.Jar.SetCookies(site, v.Client.Jar.Cookies(site))
		expect(t, open(t, thief, "/en/decision"), http.StatusOK, "Decision for")
		return thief
	}
	v := w.Visitor()
	enter(t, v, holder)
	beforeSigningInAgain := copyOf(v)
	page := enter(t, v, holder)
	beforeSigningOut := copyOf(v)
	expect(t, submit(t, v, page, "/en/sign-out"), http.StatusOK, "You have signed out")

	for _, thief := range []*world.Visitor{v, beforeSigningInAgain, beforeSigningOut} {
		expect(t, submit(t, thief, page, "/en/decision", oppose), http.StatusOK, "Sign in to continue")
	}
	expectDecisions(t, w, 0)
}
