package monitor_test

import (
	"testing"

	"pregresso/shared/sandbox/tools/browser"
)

func TestAMonitorFiltersTheReportByKeyboardWithoutScripts(t *testing.T) {
	p := newScenario(t).tenfold()
	page := browser.New(t, browser.Options{NoScripts: true})
	page.Go(p.url + "/it/as/" + string(national))
	page.TabTo("Regione")
	page.Press("Laz")
	page.TabTo("Mostra")
	page.Press(browser.Enter)
	page.WaitUntil(`location.search.includes("region=120")`)
	page.TabTo("Dati in tabella")
	page.Press(browser.Enter)
	page.WaitFor("#decisions")
	if got := page.Text("#total-standing dd"); got != "20" {
		t.Errorf("Lazio has %s standing oppositions", got)
	}
	page.Screenshot("monitor-scenario")
}
