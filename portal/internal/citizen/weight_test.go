package citizen_test

import (
	"net/http"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
)

// transferred counts headers too. The icon is fetched after the page has loaded.
const transferred = `document.fonts.ready.then(() => new Promise(done => setTimeout(done, 50))).then(() =>
	[...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")].reduce((sum, e) => sum + e.transferSize, 0))`

func TestAFirstVisitWeighsAtMost70KBAndEachLaterPage6KB(t *testing.T) {
	w := serve(t, nil)
	w.Decide(holder, "oppose", "revoke", "oppose")

	// Slovene needs the most fonts, and Bengali's letters take the most bytes.
	for _, code := range []string{"it", "sl", "bn"} {
		p := browser.New(t, browser.Options{})
		weigh := func(route string, limit int) {
			if status := p.Go(w.Site + "/" + code + route); status != http.StatusOK {
				t.Fatalf("%s: status %d", p.URL(), status)
			}
			size := browser.Eval[int](p, transferred)
			t.Logf("%s: %d bytes", p.URL(), size)
			if size > limit || size < 500 {
				t.Errorf("%s transfers %d bytes; the budget is %d", p.URL(), size, limit)
			}
		}
		weigh("/", 70_000)
		signIn(p, w, holder)
		for _, route := range []string{"/", "/card", "/stp", "/decision", "/revoke", "/receipt", "/history", "/notice", "/verify"} {
			weigh(route, 6_000)
		}
	}
}
