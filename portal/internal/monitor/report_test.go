package monitor_test

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/sandbox/tools/testdb"
)

// newScenario is two days of May 2024 in Lombardia and Lazio, and the notifications that followed.
func newScenario(t *testing.T) *portal {
	p := newPortal(t)
	testdb.Exec(t, p.db, `
		INSERT INTO decisions (person_id, value, region, via, decided_at, actor_id, actor_role, delegated, window_id, notice_version, receipt)
		SELECT id, value, region, via, at::timestamptz, id, 'ASS', false, 1, '', gen_random_uuid() FROM (VALUES
			('A', 'opposed', '030', 'card', '2024-05-01 10:00+02'),
			('B', 'opposed', '030', 'spid', '2024-05-01 23:59+02'),
			('B', 'revoked', '030', 'counter', '2024-05-02 00:00+02'),
			('C', 'opposed', '120', 'card', '2024-05-02 09:00+02'),
			('D', 'opposed', '120', 'stp', '2024-05-02 09:00+02')) d (id, value, region, via, at);
		INSERT INTO tallies VALUES
			('2024-05-01', '030', 'card', 'sign_in', 'ok', 1200), ('2024-05-01', '', 'card', 'sign_in', 'no_match', 40),
			('2024-05-02', '120', 'stp', 'decision', 'stale', 3), ('2024-05-02', '', '', 'verify', 'ok', 5);
		INSERT INTO outbox (seal_id, person_id, patient_id, opposed_at, region, acknowledged_at, due_at, lapsed_in)
		SELECT 1, '', '', now(), * FROM (VALUES
			('030', now(), now(), NULL), ('120', NULL, now(), NULL), ('120', NULL, NULL, NULL), ('120', NULL, now(), 2)) m`)
	return p
}

// tenfold has nine more people do as each did, so that the counts are shown.
func (p *portal) tenfold() *portal {
	testdb.Exec(p.t, p.db, `
		INSERT INTO decisions (person_id, value, region, via, decided_at, actor_id, actor_role, delegated, window_id, notice_version, receipt)
		SELECT person_id || n, value, region, via, decided_at, '', 'ASS', false, 1, '', gen_random_uuid() FROM decisions, generate_series(1, 9) n ORDER BY seq`)
	return p
}

func TestTheNationalReportGivesTheFiguresOfAKnownScenario(t *testing.T) {
	wantRows(t, newScenario(t).tenfold().get(national, "/it/monitor", http.StatusOK), map[string]string{
		".figures":                    "30 40 10 1.255 43",
		"#decisions tbody tr":         "2 maggio 2024 20 10; 1 maggio 2024 20 0",
		"#transactions tbody tr":      "2 maggio 2024 35 3; 1 maggio 2024 1.220 40",
		"#outcomes-sign_in tbody tr":  "Esito positivo 1.200; Dati non riconosciuti 40",
		"#outcomes-decision tbody tr": "Opposizione registrata 40; Revoca registrata 10; Pagina non aggiornata 3",
		"#users tbody tr":             "SPID 10 0 10 0; Tessera sanitaria 1.220 40 20 0; Codice STP 10 3 10 0; Sportello 10 0 0 10; Senza accesso 5 0 0 0",
		"#regions tbody tr":           "Lombardia 1.230 0 20 10; Lazio 20 3 20 0; Regione non nota 5 40 0 0",
		"#regions tfoot tr":           "Totale 1.255 43 40 10",
		"#standing tbody tr":          "Lombardia 10; Lazio 20",
		"#delivery tbody tr":          "Lombardia <5 0 0; Lazio 0 <5 <5",
	})
}

func TestARegionsMonitorSeesOnlyThatRegion(t *testing.T) {
	p := newScenario(t)
	wantRows(t, p.get(lombard, "/it/monitor", http.StatusOK), map[string]string{".figures": "<5 <5 <5 1.200 0", "#delivery tbody tr": "Lombardia <5 0 0"})
	for _, path := range []string{"/it/monitor", "/it/monitor/report.csv", "/it/monitor/public.csv"} {
		if body := p.get(lombard, path+"?region=", http.StatusOK).Body; strings.Contains(body, "Lazio") || strings.Contains(body, "non nota") {
			t.Errorf("%s goes beyond Lombardia", path)
		}
		p.get(lombard, path+"?region=030", http.StatusOK)
		p.get(lombard, path+"?region=120", http.StatusForbidden)
		p.get(lombard, path+"?region=nowhere", http.StatusForbidden)
	}
	if logged := testdb.Get[int](t, p.db, `SELECT count(*) FROM audit_log WHERE action = 'refused' AND actor = $1`, lombard); logged != 6 {
		t.Errorf("the access log has %d refusals, want 6", logged)
	}
}

func TestRecentDaysHoldWhatWasJustObservedAndAllThatStands(t *testing.T) {
	p := newScenario(t)
	stop := p.watcher.Start()
	p.watcher.Observe(web.Event{Kind: "lookup", Outcome: "refused", Via: consent.ViaCounter, Region: "120"})
	stop()
	wantRows(t, p.get(national, "/en/monitor?region=120&days=7", http.StatusOK), map[string]string{
		".figures": "<5 0 0 0 1", "#outcomes-lookup tbody tr": "Refused 1", "#decisions tr": "",
	})
}

func TestAWrongFilterIsNamedAndShowsNoFigures(t *testing.T) {
	p := newPortal(t)
	for query, field := range map[string]string{"region=%00%ff": "region", "days=-1": "days", "days=many": "days"} {
		page := p.get(national, "/it/monitor?"+query, http.StatusUnprocessableEntity)
		if !strings.Contains(page.Body, `href="#`+field+`"`) || strings.Contains(page.Body, `class="figures"`) {
			t.Errorf("%s: the page does not point to %s alone", query, field)
		}
	}
}

func TestTheDownloadSuitsAnItalianSpreadsheetAndIsLogged(t *testing.T) {
	p := newScenario(t)
	file := p.get(national, "/it/monitor/report.csv?region=120", http.StatusOK)
	today := testdb.Get[string](t, p.db, `SELECT to_char(now() AT TIME ZONE 'Europe/Rome', 'DD/MM/YYYY')`)
	want := "\uFEFF" + strings.NewReplacer("TODAY", today, "\n", "\r\n").Replace(`Indicatore;Giorno;Regione;Tipo di utente;Operazione;Esito;Numero
Transazioni;02/05/2024;Lazio;Tessera sanitaria;Decisioni;Opposizione registrata;1
Transazioni;02/05/2024;Lazio;Codice STP;Decisioni;Opposizione registrata;1
Transazioni;02/05/2024;Lazio;Codice STP;Decisioni;Pagina non aggiornata;3
Opposizioni in essere;TODAY;Lazio;;;;2
Notifiche alle regioni;TODAY;Lazio;;;Confermate;0
Notifiche alle regioni;TODAY;Lazio;;;In attesa;1
Notifiche alle regioni;TODAY;Lazio;;;Sospese;1
`)
	if file.Body != want || !strings.HasPrefix(file.Header.Get("Content-Disposition"), `attachment; filename="pregresso-120-`) {
		t.Errorf("got %v\n%s", file.Header, file.Body)
	}
	if who := testdb.Get[string](t, p.db, `SELECT string_agg(actor, ' ') FROM audit_log WHERE action = 'report_download'`); who != string(national) {
		t.Errorf("the access log names %q", who)
	}

	testdb.Exec(t, p.db, `ALTER TABLE audit_log ADD CHECK (action <> 'report_download') NOT VALID`)
	p.get(national, "/it/monitor/report.csv", http.StatusInternalServerError)
}
