package signin_test

import (
	"cmp"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/beevik/etree"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestResponses(t *testing.T) {
	s := newScene(t, newWorld(t))
	refused := func(t *testing.T, login idp.Login, key string) string {
		t.Helper()
		v := s.Visitor()
		page := send(t, v, s.answer(t, v, login))
		s.wantRefused(t, v, page, http.StatusForbidden, key)
		return page.Body
	}

	t.Run("good ones are accepted from each provider, over both bindings and with small clock skew", func(t *testing.T) {
		for _, provider := range []idp.Provider{idp.Alfa, idp.Beta, idp.CIE} {
			for _, outcome := range idp.Successes {
				t.Run(provider.Slug+" "+outcome.Name, func(t *testing.T) {
					v := s.Visitor()
					wantSignedIn(t, send(t, v, s.answer(t, v, idp.Login{Provider: provider, Language: "en", Change: outcome.Change})), "en")
				})
			}
		}
	})

	t.Run("each error code has its own page, in the language chosen, signed or not", func(t *testing.T) {
		for code, key := range map[int]string{
			19: "attempts", 20: "level", 21: "timeout", 22: "consent", 23: "suspended", 25: "cancelled", 30: "kind", 8: "invalid",
		} {
			refused(t, idp.Login{Provider: idp.CIE, Change: idp.Fail(code)}, key)
			body := refused(t, idp.Login{Language: "en", Change: func(d *idp.Draft) { d.ErrorCode, d.ResponseKey = code, nil }}, key)
			if !strings.Contains(body, "Error code for your provider") {
				t.Errorf("the page for %d does not give its code in English", code)
			}
		}
	})

	t.Run("faulty ones are refused", func(t *testing.T) {
		keys := map[string]string{"unsolicited": "stale", "expired": "stale", "level-1": "level"}
		for _, provider := range []idp.Provider{idp.Alfa, idp.CIE} {
			for _, fault := range idp.Faults {
				t.Run(provider.Slug+" "+fault.Name, func(t *testing.T) {
					refused(t, idp.Login{Provider: provider, Change: fault.Change}, cmp.Or(keys[fault.Name], "invalid"))
				})
			}
		}
	})

	t.Run("signed ones that break a rule are refused", func(t *testing.T) {
		for name, change := range brokenRules(s) {
			t.Run(name, func(t *testing.T) { refused(t, idp.Login{Change: change}, "invalid") })
		}
	})

	t.Run("what is not SAML is refused", func(t *testing.T) {
		for _, message := range []string{"", "not base64", "AAAA", "PGEvPg==", "\x00"} {
			v := s.Visitor()
			answer := s.answer(t, v, idp.Login{})
			answer.Form.Set("SAMLResponse", message)
			s.wantRefused(t, v, send(t, v, answer), http.StatusForbidden, "invalid")
			answer.Form.Set("RelayState", message)
			s.wantRefused(t, v, send(t, v, answer), http.StatusForbidden, "stale")
		}
		v := s.Visitor()
		answer := s.answer(t, v, idp.Login{})
		answer.Form.Set("SAMLResponse", strings.Repeat("A", 300<<10))
		if page := send(t, v, answer); page.Code != http.StatusRequestEntityTooLarge {
			t.Errorf("a huge form got status %d", page.Code)
		}
	})

	t.Run("no log or stored row shows who signed in", func(t *testing.T) {
		stored := testdb.Get[string](t, s.DB, `
			SELECT (SELECT string_agg(r::text || encode(messages, 'escape'), '') FROM signin_records r) ||
			       (SELECT string_agg(l::text || encode(session, 'escape'), '') FROM signin_logins l)`)
		for _, private := range []string{string(person.ID), string(victim.ID), "MADE-UP", "Assertion", "panic"} {
			if strings.Contains(s.Logs.String(), private) || strings.Contains(stored, private) {
				t.Errorf("found %s", private)
			}
		}
	})
}

func brokenRules(s *scene) map[string]func(*idp.Draft) {
	edit := func(path string, change func(*etree.Element)) func(*idp.Draft) {
		return func(d *idp.Draft) { d.Edit = func(response *etree.Element) { change(response.FindElement(path)) } }
	}
	set := func(path, name, value string) func(*idp.Draft) {
		return edit(path, func(el *etree.Element) { el.CreateAttr(name, value) })
	}
	unset := func(path, name string) func(*idp.Draft) {
		return edit(path, func(el *etree.Element) { el.RemoveAttr(name) })
	}
	remove := func(path string) func(*idp.Draft) {
		return edit(path, func(el *etree.Element) { el.Parent().RemoveChild(el) })
	}
	repeat := func(path string) func(*idp.Draft) {
		return edit(path, func(el *etree.Element) { el.Parent().AddChild(el.Copy()) })
	}
	return map[string]func(*idp.Draft){
		"another request's":           func(d *idp.Draft) { d.RequestID = "_other" },
		"another provider's name":     func(d *idp.Draft) { d.Issuer = s.providers.EntityID(idp.Beta) },
		"a clock ten minutes fast":    idp.Shift(10 * time.Minute),
		"older than the request":      idp.Shift(-4 * time.Minute),
		"a wrong check letter":        func(d *idp.Draft) { d.FiscalNumber = "TINIT-TSTAAA70A01Y1000" },
		"an STP code":                 func(d *idp.Draft) { d.FiscalNumber = "STP9990000000002" },
		"two fiscal codes":            repeat(".//Attribute"),
		"two assertions":              repeat("Assertion"),
		"no assertion":                remove("Assertion"),
		"no issuer":                   remove("Issuer"),
		"no name":                     remove(".//NameID"),
		"no conditions":               remove(".//Conditions"),
		"no statement":                remove(".//AuthnStatement"),
		"no issuer format":            unset("Assertion/Issuer", "Format"),
		"no name qualifier":           unset(".//NameID", "NameQualifier"),
		"no end":                      unset(".//Conditions", "NotOnOrAfter"),
		"confirmed for no request":    unset(".//SubjectConfirmationData", "InResponseTo"),
		"another destination":         set(".", "Destination", "https://other.example/acs"),
		"another recipient":           set(".//SubjectConfirmationData", "Recipient", "https://other.example/acs"),
		"not for a bearer":            set(".//SubjectConfirmation", "Method", "urn:oasis:names:tc:SAML:2.0:cm:holder-of-key"),
		"a lasting name":              set(".//NameID", "Format", "urn:oasis:names:tc:SAML:2.0:nameid-format:persistent"),
		"a malformed date":            set("Assertion", "IssueInstant", "21/12/2026"),
		"a status in a foreign space": set("Status", "xmlns:p", "urn:other"),
	}
}
