package signin_test

import (
	"html"
	"net/http"
	"strings"
	"testing"

	"pregresso/portal/internal/locale"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/testidp"
	"pregresso/shared/sandbox/tools/world"
)

func TestMain(m *testing.M) { testdb.Main(m, browser.Close) }

// The second person is the one whom forged responses name.
var person, victim = madeup.WithCard(100, "030"), madeup.WithCard(199, "030")

// scene is the real portal with SPID and CIE.
type scene struct {
	*world.Test
	providers *testidp.Providers
	texts     *locale.Catalog
}

func newWorld(t *testing.T) *world.Test {
	t.Helper()
	t.Parallel()
	return world.ForTest(t).Open(person, victim)
}

func newScene(t *testing.T, w *world.Test, settings ...string) *scene {
	t.Helper()
	texts, err := locale.Load(locale.Options{})
	w.Must(err)
	return &scene{w, testidp.Portal(t, w, settings...), texts}
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// answer is a provider's response for the person, not yet sent.
func (s *scene) answer(t *testing.T, v *world.Visitor, login idp.Login) idp.Post {
	t.Helper()
	login.ID = person.ID
	return must(s.providers.Answer(t.Context(), v, login))(t)
}

func send(t *testing.T, v *world.Visitor, answer idp.Post) world.Page {
	t.Helper()
	return must(answer.Send(t.Context(), v))(t)
}

func wantSignedIn(t *testing.T, page world.Page, language string) {
	t.Helper()
	if page.Code != http.StatusOK || page.Path != "/"+language+"/decision" || !strings.Contains(page.Body, string(person.ID)) {
		t.Fatalf("not signed in: status %d at %s", page.Code, page.Path)
	}
}

// wantRefused checks the status, the explanation, and that the visitor has no session.
func (s *scene) wantRefused(t *testing.T, v *world.Visitor, page world.Page, status int, key string) {
	t.Helper()
	language, _ := s.texts.Find(strings.Split(page.Path, "/")[1])
	if text := language.Text("auth.failed." + key); page.Code != status || !strings.Contains(page.Body, html.EscapeString(text)) {
		t.Errorf("got status %d at %s, want %d and %q", page.Code, page.Path, status, text)
	}
	wantSignedOut(t, v)
}

func wantSignedOut(t *testing.T, v *world.Visitor) {
	t.Helper()
	if page := must(v.Get(t.Context(), "/it/decision"))(t); page.Path != "/it/session-ended" {
		t.Errorf("there is a session: status %d at %s", page.Code, page.Path)
	}
}

// stopBefore has a visitor not follow a redirect to a path that ends so.
func stopBefore(v *world.Visitor, suffix string) {
	v.Client.CheckRedirect = func(next *http.Request, _ []*http.Request) error {
		if strings.HasSuffix(next.URL.Path, suffix) {
			return http.ErrUseLastResponse
		}
		return nil
	}
}
