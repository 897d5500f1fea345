package signin_test

import (
	"net/http"
	"testing"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// viaProxy makes requests as a proxy does for this address.
type viaProxy string

func (address viaProxy) RoundTrip(r *http.Request) (*http.Response, error) {
	r.Header.Set("X-Forwarded-For", string(address))
	return http.DefaultTransport.RoundTrip(r)
}

func TestOneAddressCannotFillTheDatabaseNorKeepOutAGoodAnswer(t *testing.T) {
	s := newScene(t, newWorld(t), "PREGRESSO_SIGN_IN_LIMIT=3", "PREGRESSO_TRUSTED_PROXIES=127.0.0.1")
	from := func(address viaProxy) *world.Visitor { return world.NewVisitor(s.Site, address) }

	flooder, started := from("192.0.2.1"), 0
	stopBefore(flooder, "/sso")
	for ; started < 50; started++ { // The allowance refills meanwhile, on a slow machine.
		if page := must(flooder.Get(t.Context(), s.providers.LoginPath(idp.Alfa, "en")))(t); page.Code == http.StatusTooManyRequests {
			break
		}
	}
	if stored := testdb.Get[int](t, s.DB, `SELECT count(*) FROM signin_logins`); started < 3 || started == 50 || stored != started {
		t.Errorf("%d started, and %d were stored", started, stored)
	}

	for i, address := range []viaProxy{"192.0.2.2", "192.0.2.3", "192.0.2.4", "192.0.2.5"} {
		page := send(t, flooder, s.answer(t, from(address), idp.Login{Change: idp.Fail(25)}))
		if limited := page.Code == http.StatusTooManyRequests && page.Header.Get("Retry-After") != ""; limited != (i == 3) {
			t.Errorf("refused answer %d has status %d", i+1, page.Code)
		}
	}
	if kept := testdb.Get[int](t, s.DB, `SELECT count(*) FROM signin_records`); kept != 3 {
		t.Errorf("the register kept %d", kept)
	}

	neighbour := from("192.0.2.6")
	answer := s.answer(t, neighbour, idp.Login{})
	neighbour.Client.Transport = viaProxy("192.0.2.1")
	wantSignedIn(t, send(t, neighbour, answer), "it")
	if _, err := flooder.Decide(t.Context(), victim, world.Oppose); err != nil {
		t.Errorf("the health card is barred too: %v", err)
	}
}
