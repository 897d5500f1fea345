package browser_test

import (
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
)

func TestMain(m *testing.M) {
	defer browser.Close()
	m.Run()
}

// site serves body under a strict policy, and repeats the query's word in the heading.
func site(t *testing.T, body string) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/script.js" {
			w.Header().Set("Content-Type", "text/javascript")
			fmt.Fprint(w, `document.body.id = "scripted"`)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; connect-src 'self'")
		fmt.Fprintf(w, `<!doctype html><html lang="en"><title>Test</title><main><h1>Word: %s</h1>%s</main><script src="/script.js"></script>`,
			html.EscapeString(r.FormValue("word")), body)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestAFormIsFilledByKeyboardAndMouseWithScriptsOnAndOff(t *testing.T) {
	url := site(t, `<form><p><label>Your word <input name="word" value="old"></label><p><button>Send</button></form>`)
	for _, off := range []bool{false, true} {
		page := browser.New(t, browser.Options{NoScripts: off})
		page.Go(url)
		page.Axe()
		if page.Has("#scripted") == off {
			t.Errorf("with NoScripts %v, whether the script ran is wrong", off)
		}
		page.TabTo("Your word")
		page.Press("però", browser.Enter)
		page.WaitText("Word: però")
		page.Fill("[name=word]", "new")
		page.ClickText("Send")
		page.WaitText("Word: new")
	}
}

func TestFaultsOfAPageAreReported(t *testing.T) {
	page := browser.New(t, browser.Options{})
	page.Go(site(t, `<input><p style="color: red">Inline style</p>`))
	if found := strings.Join(page.Violations(), "\n"); !strings.Contains(found, "label at input") {
		t.Errorf("axe missed the field without a label: %q", found)
	}
	if found := strings.Join(page.TakeErrors(), "\n"); !strings.Contains(found, "Content Security Policy") {
		t.Errorf("the breach of the policy was missed: %q", found)
	}
}

func TestThePageSeesTheEmulatedDevice(t *testing.T) {
	page := browser.New(t, browser.Options{Width: 320})
	page.Go(site(t, ""))
	page.Media("print", "forced-colors: active")
	if !browser.Eval[bool](page, `matchMedia("print and (forced-colors: active) and (width: 320px)").matches`) {
		t.Error("the media query does not match")
	}
	for _, offline := range []bool{true, false} {
		page.Offline(offline)
		if failed := browser.Eval[bool](page, `fetch("/").then(() => false, () => true)`); failed != offline {
			t.Errorf("offline is %v, and a failed request %v", offline, failed)
		}
	}
}
