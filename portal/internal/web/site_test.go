package web_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pregresso/portal/internal/web"
	"pregresso/shared/people"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

// newSite has no database: nothing here reaches one.
func newSite(t *testing.T, publicURL string) *web.Site {
	t.Helper()
	views, err := web.NewViews(web.Look{}, publicURL)
	if err != nil {
		t.Fatal(err)
	}
	address, _ := url.Parse(publicURL)
	site, err := web.New(web.Config{Ring: testdb.Ring, Views: views, PublicURL: address, Limits: web.Limits{SessionIdle: 15 * time.Minute, MaxRequests: 4}})
	if err != nil {
		t.Fatal(err)
	}
	site.POST("/enter", func(r *web.Request) error {
		return errors.Join(r.SignIn(web.Session{Subject: madeup.FiscalCode(1)}), r.SeeOther("/"))
	})
	return site
}

// call sends a request. The headers are pairs of name and value.
func call(site *web.Site, method, path, body string, headers ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, path, strings.NewReader(body))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	answer := httptest.NewRecorder()
	site.Engine.ServeHTTP(answer, request)
	return answer
}

func TestTheRootLeadsToTheBrowsersLanguageOrToItalian(t *testing.T) {
	site := newSite(t, "http://localhost")
	for header, want := range map[string]string{"": "/it/", "en-GB,it;q=0.5": "/en/", "ja": "/it/", "ja,de-AT;q=0.8": "/de/", ";;;": "/it/"} {
		if got := call(site, http.MethodGet, "/", "", "Accept-Language", header).Header().Get("Location"); got != want {
			t.Errorf("%q leads to %q, not %q", header, got, want)
		}
	}
}

func TestTheCookieIsOpaqueAndIsSecureExactlyOverHTTPS(t *testing.T) {
	for publicURL, name := range map[string]string{"http://localhost": "session", "https://pregresso.example": "__Host-session"} {
		answer := call(newSite(t, publicURL), http.MethodPost, "/it/enter", "")
		cookie, err := http.ParseSetCookie(answer.Header().Get("Set-Cookie"))
		if err != nil {
			t.Fatal(err)
		}
		secure := name != "session"
		if cookie.Name != name || cookie.Secure != secure || !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode || cookie.MaxAge != 0 {
			t.Errorf("%s: %s", publicURL, cookie)
		}
		if hsts := answer.Header().Get("Strict-Transport-Security"); (hsts != "") != secure {
			t.Errorf("%s: Strict-Transport-Security is %q", publicURL, hsts)
		}
	}
}

func TestEachFailureHasItsOwnPageAndTheSecurityHeaders(t *testing.T) {
	site := newSite(t, "http://localhost")
	site.GET("/panic", func(*web.Request) error { panic("secret") })
	site.GET("/down", func(*web.Request) error { return people.ErrUnavailable })
	for _, c := range []struct {
		answer *httptest.ResponseRecorder
		status int
		text   string
	}{
		{call(site, http.MethodGet, "/en/nowhere", ""), 404, "Page not found"},
		{call(site, http.MethodGet, "/xx/signed-out", ""), 404, "Pagina non trovata"},
		{call(site, http.MethodGet, "/en/panic", ""), 500, "Something went wrong"},
		{call(site, http.MethodGet, "/en/down", ""), 503, "temporarily unavailable"},
		{call(site, http.MethodPost, "/en/enter", "a="+strings.Repeat("x", 17<<10)), 413, "could not read"},
		{call(site, http.MethodPost, "/en/enter", "a=%zz"), 400, "could not read"},
		{call(site, http.MethodPost, "/en/enter", "", "Sec-Fetch-Site", "cross-site"), 403, "another site"},
		{call(site, http.MethodPost, "/en/enter", "", "Origin", "https://other.example"), 403, "another site"},
	} {
		header := c.answer.Header()
		if c.answer.Code != c.status || !strings.Contains(c.answer.Body.String(), c.text) || header.Get("Set-Cookie") != "" {
			t.Errorf("wanted %d with %q, got %d: %s", c.status, c.text, c.answer.Code, c.answer.Body)
		}
		if !strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none'") || header.Get("Cache-Control") != "no-store" {
			t.Errorf("the %d page has the headers %v", c.status, header)
		}
	}
}

func TestAssetsAreCompressedAndCachedForGoodUnderTheirOwnFingerprintOnly(t *testing.T) {
	site := newSite(t, "http://localhost")
	header := call(site, http.MethodGet, web.Stylesheet(), "", "Accept-Encoding", "gzip, br").Header()
	if header.Get("Content-Encoding") != "br" || !strings.Contains(header.Get("Cache-Control"), "immutable") {
		t.Errorf("headers: %v", header)
	}
	other := call(site, http.MethodGet, regexp.MustCompile(`\.\w+\.`).ReplaceAllString(web.Stylesheet(), ".0000."), "", "Accept-Encoding", "br;q=0")
	if !strings.HasPrefix(other.Body.String(), ":root{") || other.Header().Get("Cache-Control") != "no-store" {
		t.Errorf("another release's stylesheet: %d, %v", other.Code, other.Header())
	}
}

func TestWhenFullNewcomersAreTurnedAwayBeforePeopleWhoAreSignedIn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		site, release := newSite(t, "http://localhost"), make(chan struct{})
		site.GET("/slow", func(*web.Request) error { <-release; return io.EOF })
		cookie, _, _ := strings.Cut(call(site, http.MethodPost, "/it/enter", "").Header().Get("Set-Cookie"), ";")
		defer close(release)
		for range 2 {
			go call(site, http.MethodGet, "/en/slow", "")
		}
		synctest.Wait()

		newcomer := call(site, http.MethodGet, "/en/signed-out", "")
		if newcomer.Code != http.StatusServiceUnavailable || newcomer.Header().Get("Retry-After") == "" {
			t.Errorf("a newcomer got %d, %v", newcomer.Code, newcomer.Header())
		}
		if status := call(site, http.MethodPost, "/en/sign-out", "").Code; status != http.StatusSeeOther {
			t.Errorf("signing out got %d", status)
		}
		if status := call(site, http.MethodGet, "/en/signed-out", "", "Cookie", cookie).Code; status != http.StatusOK {
			t.Errorf("someone signed in got %d", status)
		}
		time.Sleep(16 * time.Minute)
		if status := call(site, http.MethodGet, "/en/signed-out", "", "Cookie", cookie).Code; status != http.StatusServiceUnavailable {
			t.Errorf("an expired session still goes first: %d", status)
		}
	})
}
