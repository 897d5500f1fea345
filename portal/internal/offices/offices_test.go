package offices_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/portal/internal/offices"
	"pregresso/portal/internal/web"
	"pregresso/shared/office"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m, browser.Close) }

func serve(t *testing.T) (*postgres.DB, string) {
	t.Parallel()
	db, server := testdb.New(t), httptest.NewUnstartedServer(nil)
	public := &url.URL{Scheme: "http", Host: server.Listener.Addr().String()}
	views, err := web.NewViews(web.Look{}, public.String())
	if err != nil {
		t.Fatal(err)
	}
	site, err := web.New(web.Config{DB: db, Ring: testdb.Ring, Views: views, PublicURL: public, Limits: web.Limits{SessionIdle: time.Hour, MaxRequests: 8}})
	if err != nil {
		t.Fatal(err)
	}
	offices.Mount(site, office.NewDirectory(db))
	server.Config.Handler = site.Engine
	server.Start()
	t.Cleanup(server.Close)
	return db, server.URL
}

func TestSomeoneFindsTheirRegionsCountersByKeyboardWithoutScripts(t *testing.T) {
	db, site := serve(t)
	testdb.Exec(t, db, `INSERT INTO offices (code, name, kind, region, disabled, address) VALUES
		('030901', 'Nord', 'ASL', '030', false, 'Via di Prova 1'), ('030902', 'Chiuso', 'ASL', '030', true, ''), ('120901', 'Centro', 'ASL', '120', false, '')`)
	p := browser.New(t, browser.Options{NoScripts: true})
	p.Go(site + "/it/offices")
	p.TabTo("Regione")
	p.Press("Lom")
	p.TabTo("Mostra")
	p.Press(browser.Enter)
	p.WaitText("Via di Prova 1")
	if text := p.Text("main"); strings.Contains(text, "Chiuso") || strings.Contains(text, "Centro") {
		t.Errorf("Lombardia lists a closed office, or Lazio's: %s", text)
	}
	if !p.Has(`.languages a[href="/en/offices?region=030"]`) {
		t.Error("a change of language would lose the region")
	}
	for query, want := range map[string]int{"020": http.StatusOK, "": http.StatusUnprocessableEntity, "%00%ff": http.StatusUnprocessableEntity} {
		if status := p.Go(site + "/en/offices?region=" + query); status != want || p.Has(".office") || !p.Has(`.callout, .summary a[href="#region"]`) {
			t.Errorf("region %q: status %d: %s", query, status, p.Text("main"))
		}
	}
}

func TestImportedTextStaysTextAndOnlyWebAddressesBecomeLinks(t *testing.T) {
	db, site := serve(t)
	const markup = `<b>"x"</b>`
	links := []string{"https://asl.example/?a=1&b=2", "HTTP://asl.example"}
	addresses := append(links[:2:2], "javascript:void(0)", "data:text/html,x", "//asl.example", "www.asl.example", "tel:000", "https:asl", "https://asl.example@other.example", "https://a.example/ o b")
	testdb.Exec(t, db, `INSERT INTO offices (code, name, kind, region, address, hours, phone, url)
		SELECT n, $1, 'ASL', '030', $1, $1, $1, url FROM unnest($2::text[]) WITH ORDINALITY AS made_up (url, n)`, markup, postgres.Texts(addresses))
	p := browser.New(t, browser.Options{})
	p.Go(site + "/it/offices?region=030")
	if got := browser.Eval[[]string](p, `[...document.querySelectorAll(".office a")].map(a => a.getAttribute("href"))`); !slices.Equal(got, links) {
		t.Errorf("the links are %v", got)
	}
	text := p.Text("main")
	if strings.Count(text, markup) != 4*len(addresses) || slices.ContainsFunc(addresses, func(a string) bool { return !strings.Contains(text, a) }) {
		t.Errorf("something was not shown as it was imported: %s", text)
	}
}
