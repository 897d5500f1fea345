package office_test

import (
	"testing"

	"pregresso/shared/imports"
	"pregresso/shared/office"
)

func TestOfTheMinistrysYearsEachRegionsLastOneCounts(t *testing.T) {
	f := withOffices(t)
	f.mustLoad(office.OfficesFile, imports.Flags{}, `Anno di Riferimento;Codice Regione;Regione ;Codice Azienda Sanitaria Locale;Denominazione ASL
2024;030;LOMBARDIA;901;Nord nuova
2022;030;LOMBARDIA;901;Nord
2022;030;LOMBARDIA;902;Sud
2023;042;PROV. AUTON. TRENTO;901;Valle
2023;042;PROV. AUTON. TRENTO;901;Valle
`)
	f.wantOffices("030", "030901 Nord nuova serves 030 active", "030902 Sud serves 030 unlisted")
	f.wantOffices("042", "042901 Valle serves 042 active")

	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region,anno\n901,Nord,030,1997\n902,Sud,030,2016\n")
	f.wantOffices("030", "030901 Nord serves 030 active", "030902 Sud serves 030 active")
}
