package tabular_test

import (
	"strings"
	"testing"

	"pregresso/shared/tabular"
)

func TestRegionsAreKnownByTheirOfficialAndShortNames(t *testing.T) {
	expect(t, func(row *tabular.Row) any { return row.Region("value") }, map[string][]string{
		"020": {"Regione Autonoma Valle d'Aosta/Vallée d'Aoste", "VALLE D`AOSTA", "V.d.A."},
		"041": {"PROV. AUTON. BOLZANO", "Provincia Autonoma Bolzano/Bozen", "Autonome Provinz Bozen - Südtirol", "Bolzano (P.A.)"},
		"042": {"P. A. di Trento", "PAT"},
		"060": {"Friuli V. G.", "Regione autonoma Friuli-Venezia Giulia", "FVG"},
		"100": {"10 - Umbria", "Umbria (100)", "IT-55"},
		"190": {"Regione Siciliana"},
		"200": {"Regione Autonoma della Sardegna"},

		"no region is named by Trentino…": {"Trentino-Alto Adige/Südtirol", "Trentino A.A."},
		"no region has this health code…": {"3", "03", "12"},
		"no region has this code…":        {"Regione", "Regione 10"},
	})
}

func TestISTATNumbersAreNeverTakenForHealthCodesInSilence(t *testing.T) {
	columns := []tabular.Column{{Name: "region", Aliases: tabular.RegionHeadings, Required: true, Several: true}}
	const alone, named = "Regione\n", "Codice regione;Regione\n"
	for _, c := range []struct {
		codes                tabular.RegionCodes
		content, want, guess string
	}{
		{"", alone + "10\n20", "010\n020", "(10 as Piemonte, 20 as Valle d'Aosta), but ISTAT's numbers differ (10 is Umbria, 20 is Sardegna)"},
		{"", alone + "10\n30", "010\n030", ""},
		{"", alone + "010\n020", "010\n020", ""},
		{"", alone + "10\n12", "refused: line 3, column region: this file's regions look like ISTAT's numbers", ""},
		{"", alone + "003\n010\n012", "refused: line 2, column region: this file's regions look like ISTAT's numbers", ""},
		{"", alone + "3\n10\n30\n120", "010\n030\n120", "10 as Piemonte"},
		{"health", alone + "1\n10", "001\n010", ""},
		{"health", alone + "10\n12", "010\n[line 3, column region: no region has this code", ""},
		{"istat", alone + "01\n10\n20\n041\n22\nSASN", "010\n100\n200\n041\n042\n001", ""},
		{"istat", alone + "4", "write Bolzano (041) or Trento (042)", ""},
		{"istat", alone + "010", "no region has this ISTAT number", ""},
		{"", "Codice ISTAT regione\n10", "100", ""},
		{"", "Codice ISTAT regione;Codice regione;Regione\n10;100;Umbria\n1;10;Piemonte", "100\n010", ""},
		{"", named + "10;Umbria\n4;P.A. Trento\n3;Lombardia", "100\n042\n030", "read as ISTAT's"},
		{"", named + "10;Piemonte\n041;Trentino-Alto Adige\n030;Nord-ovest\n;Lazio", "010\n041\n030\n120", ""},
		{"", named + "10;Umbria\n20;", "refused: line 2", ""},
		{"", named + "030;Lazio", "code and name disagree", ""},
		{"health", named + "10;Umbria", "code and name disagree", ""},
	} {
		got, reading := readWith(t, tabular.Options{RegionCodes: c.codes}, columns, c.content, func(row *tabular.Row) any { return row.Region("region") })
		if !strings.Contains(got, c.want) || !strings.Contains(reading.String(), c.guess) || c.guess == "" && reading.Guesses != nil {
			t.Errorf("%q as %q gave\n%s\n%s", c.content, c.codes, got, reading)
		}
	}
}
