package office_test

import (
	"fmt"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/office"
)

func (f fixture) wantCounters(region ident.Region, want ...string) {
	f.t.Helper()
	counters, err := f.Counters(f.t.Context(), region)
	var got []string
	for _, c := range counters {
		got = append(got, fmt.Sprintf("%s|%s|%s|%s|%s", c.Name, c.Address, c.Hours, c.Phone, c.URL))
	}
	f.wantLines(got, want, err)
}

func TestAMissingColumnKeepsAnOfficesDetailsAndAnEmptyCellClearsThem(t *testing.T) {
	f := withOffices(t)
	file := "Codice;Nome;Regione;Indirizzo;Orari;Telefono;Sito web\n120901;Centro;Lazio;Via di Prova 1;\"lun 8-12\nmar 9-13\";06 0000;https://asl.example\n"
	for _, changed := range []int64{1, 0} {
		if counts := f.mustLoad(office.OfficesFile, imports.Flags{}, file); counts.Changed != changed {
			t.Errorf("got %+v, want %d changed", counts, changed)
		}
	}
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region,phone\n120901,Centro,120,\n120902,Est,120,+39 06 0001\n")
	f.wantCounters("120", "Centro|Via di Prova 1|lun 8-12 mar 9-13||https://asl.example", "Est|||+39 06 0001|")

	_, err := f.load(office.OfficesFile, imports.Flags{}, "code,name,region,hours\n120901,Centro,120,"+strings.Repeat("x", 501))
	if err == nil || !strings.Contains(err.Error(), "column hours: the text is longer than 500") {
		t.Errorf("got %v", err)
	}
}

func TestCountersAreTheActiveOfficesAndSASNHasThoseOfEveryList(t *testing.T) {
	f := withOffices(t)
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region,kind,active\n030903,Chiuso,030,,no\nMI1,Aeroporto,030,USMAF,\n001901,Porto,001,,\n")
	if _, err := f.DisableOffice(t.Context(), "030902", true); err != nil {
		t.Fatal(err)
	}
	f.wantCounters("030", "Nord||||", "Aeroporto||||")
	f.wantCounters(ident.SASN, "Aeroporto||||", "Porto||||")
}
