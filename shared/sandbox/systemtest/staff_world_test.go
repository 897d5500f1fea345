package systemtest

import (
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/testidp"
	"pregresso/shared/sandbox/tools/world"
)

// The staff of a [staffWorld]. Only the first and the last are in the people registry.
var (
	aslOperator   = madeup.WithCard(200, "030")
	usmafOperator = madeup.FiscalCode(201)
	reportReader  = madeup.FiscalCode(202)
	ofTwoOffices  = madeup.WithCard(203, "120")
)

// staffWorld is a portal with three offices, their staff and an open period.
type staffWorld struct {
	*world.Test
	providers *testidp.Providers
	t         *testing.T
}

func newStaffWorld(t *testing.T, people ...madeup.Person) staffWorld {
	t.Parallel()
	w := staffWorld{Test: world.ForTest(t).Open(append(people, aslOperator, ofTwoOffices)...), t: t}
	w.load("offices", "code,name,region\n030901,ASL <b>di prova</b>,030\n120901,ASL del Lazio,120\n001901,Porto di prova,001\n")
	w.load("operators", fmt.Sprintf("fiscal_code,office,role,region\n%s,030901,,\n%s,001901,,\n%s,,monitor,national\n%s,030901,,\n%[4]s,120901,,\n",
		aslOperator.ID, usmafOperator, reportReader, ofTwoOffices.ID))
	w.providers = testidp.Portal(t, w.Test)
	return w
}

func (w staffWorld) load(kind, content string) {
	w.t.Helper()
	w.Must(w.Import(w.t.Context(), func(file io.Writer) error {
		_, err := io.WriteString(file, content)
		return err
	}, "portal", "import", kind))
}

// wantRows compares the lines that a query selects.
func (w staffWorld) wantRows(query string, want ...string) {
	w.t.Helper()
	var got []string
	if w.Must(w.DB.SelectContext(w.t.Context(), &got, query)); !slices.Equal(got, want) {
		w.t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func (w staffWorld) wantDecisions(want int) {
	w.t.Helper()
	if got := testdb.Get[int](w.t, w.DB, `SELECT count(*) FROM decisions`); got != want {
		w.t.Errorf("the register has %d decisions, want %d", got, want)
	}
}

// clerk is someone's browser, with scripts off.
type clerk struct {
	staffWorld
	visitor *world.Visitor
	landed  world.Page
}

func (w staffWorld) enter(id ident.ID) clerk {
	w.t.Helper()
	visitor, page := w.providers.Enter(id)
	return clerk{w, visitor, page}
}

func (c clerk) get(path string) world.Page {
	c.t.Helper()
	page, err := c.visitor.Get(c.t.Context(), path)
	c.Must(err)
	return page
}

// submit sends a page's form, with answers written as a query string.
func (c clerk) submit(from world.Page, path, answers string) world.Page {
	c.t.Helper()
	fields, err := url.ParseQuery(answers)
	c.Must(err)
	page, err := c.visitor.Submit(c.t.Context(), from, path, fields)
	c.Must(err)
	return page
}

func (c clerk) choose(profile string) world.Page {
	c.t.Helper()
	return c.submit(c.get("/it/profile"), "/it/profile", "profile="+profile)
}

func (c clerk) lookUp(code ident.ID) world.Page {
	c.t.Helper()
	return c.submit(c.get("/it/counter"), "/it/counter", "code="+url.QueryEscape(string(code)))
}

// record ticks both boxes on a person's page. Answers come first, and so win.
func (c clerk) record(from world.Page, answers string) world.Page {
	c.t.Helper()
	return c.submit(from, "/it/counter/decision", answers+"&who=person&document=accepted&notice=accepted")
}

// wantPage checks a status, the standing decision shown ("" for none at all) and some texts.
func (w staffWorld) wantPage(page world.Page, code int, standing string, texts ...string) {
	w.t.Helper()
	if page.Code != code || page.Standing() != standing {
		w.t.Errorf("%s: got status %d and standing %q, want %d and %q", page.Path, page.Code, page.Standing(), code, standing)
	}
	for _, text := range texts {
		if !strings.Contains(page.Body, text) {
			_, content, _ := strings.Cut(page.Body, "<main")
			w.t.Errorf("%s lacks %q:\n%.3000s", page.Path, text, content)
		}
	}
}
