package monitor_test

import (
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/monitor"
	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/metrics"
	"pregresso/shared/office"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestMain(m *testing.M) { testdb.Main(m, browser.Close) }

var national, lombard = madeup.FiscalCode(1), madeup.FiscalCode(2)

// portal serves the report alone. At /it/as/CODE a monitor arrives as from an identity provider.
type portal struct {
	*web.Site
	t       *testing.T
	db      *postgres.DB
	url     string
	watcher *monitor.Watcher
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newPortal(t *testing.T) *portal {
	t.Parallel()
	server := httptest.NewUnstartedServer(nil)
	p := &portal{t: t, db: testdb.New(t), url: "http://" + server.Listener.Addr().String()}
	testdb.Exec(t, p.db, `INSERT INTO operators (fiscal_code, role, region) VALUES ($1, 'monitor', NULL), ($2, 'monitor', '030')`, national, lombard)
	views, err := web.NewViews(web.Look{}, p.url)
	must(t, err)
	public, _ := url.Parse(p.url)
	p.watcher = monitor.NewWatcher(p.db, metrics.New("test"))
	p.Site, err = web.New(web.Config{DB: p.db, Ring: testdb.Ring, Views: views, PublicURL: public,
		Limits: web.Limits{SessionIdle: time.Hour, MaxRequests: 8}, Middleware: []gin.HandlerFunc{p.watcher.Measure}})
	must(t, err)

	guard := &staff.Guard{Directory: office.NewDirectory(p.db), Log: audit.New(p.db, testdb.Ring)}
	p.GET("/as/:code", func(r *web.Request) error { return guard.Arrive(r, ident.ID(r.Param("code")), consent.ViaSPID) })
	(&monitor.Pages{DB: p.db, Guard: guard}).Mount(p.Site)
	server.Config.Handler = p.Engine
	server.Start()
	t.Cleanup(server.Close)
	return p
}

// get signs a monitor in, and loads a path that must give the status.
func (p *portal) get(who ident.ID, path string, status int) world.Page {
	p.t.Helper()
	visitor := world.NewVisitor(p.url, nil)
	_, err := visitor.Get(p.t.Context(), "/it/as/"+string(who))
	must(p.t, err)
	page, err := visitor.Get(p.t.Context(), path)
	must(p.t, err)
	if page.Code != status {
		p.t.Fatalf("%s: status %d, want %d", path, page.Code, status)
	}
	return page
}

var few = strings.NewReplacer("meno di 5", "<5", "fewer than 5", "<5")

// wantRows checks what each selector finds: its cells joined by spaces, and its rows by "; ".
func wantRows(t *testing.T, page world.Page, want map[string]string) {
	t.Helper()
	document, err := goquery.NewDocumentFromReader(strings.NewReader(page.Body))
	must(t, err)
	for selector, rows := range want {
		got := strings.Join(document.Find(selector).Map(func(_ int, row *goquery.Selection) string {
			return strings.Join(row.Find("th, td, dd").Map(func(_ int, cell *goquery.Selection) string { return strings.TrimSpace(cell.Text()) }), " ")
		}), "; ")
		if got = few.Replace(got); got != rows {
			t.Errorf("%s:\n got %s\nwant %s", selector, got, rows)
		}
	}
}
