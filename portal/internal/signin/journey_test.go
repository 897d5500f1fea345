package signin_test

import (
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestALogin(t *testing.T) {
	s := newScene(t, newWorld(t))
	const forbidden = http.StatusForbidden

	t.Run("is recorded with its method in the decision", func(t *testing.T) {
		for _, step := range [][2]string{{"spid", world.Oppose}, {"cie", world.Revoke}} {
			v := s.Visitor()
			page := send(t, v, s.answer(t, v, idp.Login{Provider: map[string]idp.Provider{"spid": idp.Beta, "cie": idp.CIE}[step[0]]}))
			receipt := must(v.Choose(t.Context(), page, step[1]))(t)
			if via := testdb.Get[string](t, s.DB, `SELECT via FROM decisions ORDER BY seq DESC LIMIT 1`); via != step[0] || !receipt.IsReceipt() {
				t.Errorf("recorded as %s, and ended at %s", via, receipt.Path)
			}
		}
	})

	t.Run("of someone unknown to the registry meets the check of cover", func(t *testing.T) {
		v, page := s.providers.Enter(madeup.FiscalCode(150))
		italian, _ := s.texts.Find("it")
		if page.Code != forbidden || !strings.Contains(page.Body, string(italian.HTML("no_cover.title"))) {
			t.Errorf("status %d at %s", page.Code, page.Path)
		}
		wantSignedOut(t, v)
	})

	t.Run("cannot be replayed, even under a new login", func(t *testing.T) {
		v := s.Visitor()
		answer := s.answer(t, v, idp.Login{})
		page := send(t, v, answer)
		wantSignedIn(t, page, "it")
		must(v.Submit(t.Context(), page, "/it/sign-out", nil))(t)
		s.wantRefused(t, v, send(t, v, answer), forbidden, "stale")

		answer.Form["RelayState"] = s.answer(t, v, idp.Login{}).Form["RelayState"]
		s.wantRefused(t, v, send(t, v, answer), forbidden, "invalid")
	})

	t.Run("gives one ticket to a response that is sent many times at once", func(t *testing.T) {
		v := s.Visitor()
		answer := s.answer(t, v, idp.Login{})
		stopBefore(v, "/return")
		var tickets atomic.Int32
		var senders sync.WaitGroup
		for range 8 {
			senders.Go(func() {
				if page, err := answer.Send(t.Context(), v); err != nil {
					t.Error(err)
				} else if page.Code != forbidden {
					tickets.Add(1)
				}
			})
		}
		if senders.Wait(); tickets.Load() != 1 {
			t.Errorf("%d were not refused", tickets.Load())
		}
	})

	t.Run("does not finish in another browser, whether or not that began one too", func(t *testing.T) {
		bare, busy := s.Visitor(), s.Visitor()
		s.answer(t, busy, idp.Login{})
		for _, other := range []*world.Visitor{bare, busy} {
			own := s.Visitor()
			answer := s.answer(t, own, idp.Login{})
			s.wantRefused(t, other, send(t, other, answer), forbidden, "browser")
			s.wantRefused(t, own, send(t, own, answer), forbidden, "stale")
		}
	})

	t.Run("needs no cookie on the provider's POST, and its ticket works once", func(t *testing.T) {
		v, cookieless := s.Visitor(), s.Visitor()
		stopBefore(cookieless, "/return")
		back := send(t, cookieless, s.answer(t, v, idp.Login{})).Header.Get("Location")
		wantSignedIn(t, must(v.Get(t.Context(), back))(t), "it")
		if again := must(v.Get(t.Context(), back))(t); again.Path != "/it/spid/failed/stale" {
			t.Errorf("the ticket led to %s again", again.Path)
		}
	})

	t.Run("is not spoilt by another in a second tab, which a sign-out ends", func(t *testing.T) {
		v := s.Visitor()
		first, second := s.answer(t, v, idp.Login{}), s.answer(t, v, idp.Login{Provider: idp.CIE})
		page := send(t, v, first)
		wantSignedIn(t, page, "it")
		must(v.Submit(t.Context(), page, "/it/sign-out", nil))(t)
		s.wantRefused(t, v, send(t, v, second), forbidden, "browser")
	})

	t.Run("begun with SPID is not answered as CIE", func(t *testing.T) {
		v := s.Visitor()
		answer := s.answer(t, v, idp.Login{})
		answer.URL = s.Site + "/auth/cie/acs"
		s.wantRefused(t, v, send(t, v, answer), forbidden, "stale")
	})

	t.Run("expires", func(t *testing.T) {
		v := s.Visitor()
		answer := s.answer(t, v, idp.Login{})
		testdb.Exec(t, s.DB, `UPDATE signin_logins SET expires_at = expires_at - interval '31 minutes'`)
		s.wantRefused(t, v, send(t, v, answer), forbidden, "stale")
	})

	t.Run("with an unknown provider is refused", func(t *testing.T) {
		v := s.Visitor()
		for _, query := range []string{"", "idp=%00", "idp=" + url.QueryEscape(s.providers.EntityID(idp.CIE))} {
			s.wantRefused(t, v, must(v.Get(t.Context(), "/auth/spid/login?"+query))(t), forbidden, "unavailable")
		}
	})

	t.Run("ends at a provider's signed request, which is answered", func(t *testing.T) {
		for _, provider := range []idp.Provider{idp.Alfa, idp.Beta, idp.CIE} {
			v, _ := s.providers.Enter(person.ID)
			logout := strings.TrimPrefix(must(s.providers.LogoutURL(t.Context(), provider))(t), s.Site)
			unsigned, _, _ := strings.Cut(logout, "&SigAlg")
			for _, forged := range []string{unsigned, strings.Replace(logout, "RelayState=", "RelayState=x", 1)} {
				if page := must(v.Get(t.Context(), forged))(t); page.Code != forbidden {
					t.Errorf("a forged request got status %d", page.Code)
				}
			}
			wantSignedIn(t, must(v.Get(t.Context(), "/it/decision"))(t), "it")

			page := must(v.Get(t.Context(), logout))(t)
			if service := s.providers.EntityID(provider) + "/logout"; provider.ByPost {
				form, _ := page.Hidden(service)
				page = send(t, v, idp.Post{URL: service, Form: form})
			}
			if !strings.Contains(page.Body, "confirmed the logout") {
				t.Errorf("%s: status %d: %s", provider.Name, page.Code, page.Body)
			}
			wantSignedOut(t, v)
		}
	})

	t.Run("can be answered by a second instance and finished by the first", func(t *testing.T) {
		address := program.FreeAddress()
		must(s.ServePortal(address, "PREGRESSO_PUBLIC_URL="+s.Site))(t)
		v := s.Visitor()
		answer := s.answer(t, v, idp.Login{})
		answer.URL = "http://" + address + "/auth/spid/acs"
		stopBefore(v, "/return")
		wantSignedIn(t, must(v.Get(t.Context(), send(t, v, answer).Header.Get("Location")))(t), "it")
	})
}
