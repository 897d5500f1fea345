package systemtest

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testidp"
	"pregresso/shared/sandbox/tools/world"
)

func TestTheReportAndTheMetricsCountWhatPeopleReallyDid(t *testing.T) {
	t.Parallel()
	steady, wavering, reader := madeup.WithCard(1, "030"), madeup.WithSTP(2, "120"), madeup.FiscalCode(3)
	w := world.ForTest(t).Open(steady, wavering)
	w.Must(w.Import(t.Context(), func(file io.Writer) error {
		_, err := io.WriteString(file, "fiscal_code,office,role,region\n"+string(reader)+",,monitor,national\n")
		return err
	}, "portal", "import", "operators"))

	address := program.FreeAddress()
	first := w.Portal("PREGRESSO_METRICS_LISTEN=" + address)
	w.Decide(steady, world.Oppose)
	w.Decide(wavering, world.Oppose, world.Revoke)
	mistaken := steady
	mistaken.Proof.Date.Year++
	_, err := w.Visitor().SignIn(t.Context(), mistaken)
	w.Must(err)
	if public, err := w.Visitor().Get(t.Context(), "/metrics"); err != nil || public.Code != 404 {
		t.Errorf("the public listener answers /metrics with %d, %v", public.Code, err)
	}

	scrape, err := world.NewVisitor("http://"+address, nil).Get(t.Context(), "/metrics")
	w.Must(err)
	for _, line := range []string{
		`pregresso_transactions_total{kind="decision",outcome="ok",via="stp"} 2`,
		`pregresso_transactions_total{kind="sign_in",outcome="no_match",via="card"} 1`,
		`pregresso_http_requests_total{method="POST",route="/:lang/decision",status="303"} 3`,
		`go_sql_max_open_connections{db_name="main"} 16`,
	} {
		if !strings.Contains(scrape.Body, line+"\n") {
			t.Errorf("the scrape lacks %s", line)
		}
	}
	if strings.Contains(scrape.Body, string(steady.ID)) || strings.Contains(scrape.Body, "opposed") {
		t.Error("the scrape holds an identifier or a decision")
	}

	// The counts outlive the process that made them.
	w.Must(first.Stop().Err())
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	_, page := testidp.Portal(t, w).Enter(reader)
	report, err := goquery.NewDocumentFromReader(strings.NewReader(page.Body))
	w.Must(err)
	const few = "meno di 5"
	for selector, want := range map[string][]string{
		".figures dd":             {few, few, few, "5", "1"},
		"#users tbody td":         {few, "1", few, "0", few, "0", few, few},
		"#delivery tbody td":      {few, "0", "0"},
		"#funnel tbody td":        {few, few, few, few},
		"#obstacles tbody td":     {"1"},
		"#delivery tbody th span": {"Lombardia"},
	} {
		if got := report.Find(selector).Map(func(_ int, cell *goquery.Selection) string { return cell.Text() }); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", selector, got, want)
		}
	}
}
