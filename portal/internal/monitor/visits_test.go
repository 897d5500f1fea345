package monitor_test

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/testdb"
)

// withVisits is a day on which two offices of Lombardia recorded 13 and 3 oppositions.
func withVisits(t *testing.T) *portal {
	p := newPortal(t)
	testdb.Exec(t, p.db, `
		INSERT INTO offices (code, name, kind, region) VALUES ('030901', 'Nord', 'ASL', '030'), ('030902', '=<b>Sud</b>', 'ASL', '030');
		INSERT INTO decisions (person_id, office_code, value, region, via, decided_at, actor_id, actor_role, delegated, window_id, notice_version, receipt)
		SELECT n, CASE WHEN n <= 13 THEN '030901' ELSE '030902' END, 'opposed', '030', 'counter', '2024-05-01 10:00+02', '', 'OAM', false, 1, '', n
		FROM generate_series(1, 16) n;
		INSERT INTO usage_tallies SELECT '2024-05-01', * FROM (VALUES
			('030', 'card', 'it', 'entered', '', 161), ('120', 'card', 'de', 'entered', '', 42), ('030', 'card', 'it', 'answered', '', 152),
			('030', 'counter', 'it', 'entered', '', 18), ('030', 'counter', 'it', 'answered', '', 16),
			('', 'card', 'de', 'stopped', '', 9), ('', 'card', 'de', 'problem.card_length', 'card_number', 7),
			('', 'card', 'de', 'monitor.outcome.locked', '', 2)) made_up`)
	return p
}

func TestTheReportSaysWherePeopleFail(t *testing.T) {
	p := withVisits(t)
	wantRows(t, p.get(national, "/en/monitor", http.StatusOK), map[string]string{
		"#funnel tbody tr":      "Health card 75% with a decision 200 150; Counter 15 15",
		"#obstacles tbody tr":   "Health card – Card number The card number must have 20 digits 7; Health card Too many attempts 2",
		"#by-language tbody tr": "italiano it 160 150 0; Deutsch de 40 0 9",
		"#offices tbody tr":     "Nord 030901 10 0; =<b>Sud</b> 030902 <5 0",
		"#offices tfoot tr":     "Total 15 0",
	})
	wantRows(t, p.get(lombard, "/en/monitor", http.StatusOK), map[string]string{"#by-language tbody tr": "italiano it 160 150 0", "#obstacles tr": ""})
	for _, query := range []string{"region=150", "days=7"} {
		wantRows(t, p.get(national, "/en/monitor?"+query, http.StatusOK), map[string]string{"#funnel tr": "", "#offices tr": ""})
	}
}

func TestARegionsReportSaysWhyItHasNoFailedSignIns(t *testing.T) {
	p := withVisits(t)
	const why = "Failed sign-ins are only in the national report"
	if !strings.Contains(p.get(lombard, "/en/monitor", http.StatusOK).Body, why) || strings.Contains(p.get(national, "/en/monitor", http.StatusOK).Body, why) {
		t.Errorf("the region's report, and it alone, should say %q", why)
	}
}

func TestTheDownloadToPublishMasksEveryCount(t *testing.T) {
	p := withVisits(t)
	file := p.get(national, "/en/monitor/public.csv", http.StatusOK).Body
	for _, line := range []string{
		";Decisions by office;Nord;030901;Oppositions;10", ";Decisions by office;'=<b>Sud</b>;030902;Oppositions;fewer than 5",
		";Decisions by office;Total;;Oppositions;15", ";Too many attempts;Failed attempts;fewer than 5",
	} {
		if !strings.Contains(file, line+"\r\n") {
			t.Errorf("no line ends with %s in\n%s", line, file)
		}
	}
	for _, line := range strings.Split(strings.TrimSpace(file), "\r\n")[1:] {
		if !strings.HasSuffix(line, "0") && !strings.HasSuffix(line, "5") {
			t.Errorf("an exact count: %s", line)
		}
	}
	if logged := testdb.Get[int](t, p.db, `SELECT count(*) FROM audit_log WHERE action = 'report_download'`); logged != 1 {
		t.Errorf("the access log has %d downloads", logged)
	}
}

func TestATableThatItsTotalWouldGiveAwayIsWithheld(t *testing.T) {
	p := newScenario(t) // Four oppositions, here each by an access path of its own.
	testdb.Exec(t, p.db, `UPDATE decisions SET via = 'cie' WHERE person_id = 'C'`)
	page := p.get(national, "/en/monitor", http.StatusOK)
	wantRows(t, page, map[string]string{"#users tr": "", "#total-opposed": "<5"})
	if file := p.get(national, "/en/monitor/public.csv", http.StatusOK).Body; strings.Contains(file, "CIE") || !strings.Contains(page.Body, "This breakdown is not shown") {
		t.Errorf("the page does not say why, or the download has the table:\n%s", file)
	}
}
