package office_test

import (
	"strings"
	"testing"

	"pregresso/shared/imports"
	"pregresso/shared/office"
)

func TestOfficesAreReadAsASpreadsheetLeavesThem(t *testing.T) {
	f := withOffices(t)
	f.mustLoad(office.OfficesFile, imports.Flags{}, `Codice ASL;Denominazione;Regione;Tipo;Attivo
70901;Città;Liguria;;sì
902;Riviera;70;AUSL;no
GE-1;Porto;070;USMAF;
GE-2;USMAF-SASN Molo;070;;
1901;Aeroporto;SASN;;
`)
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region\nGE1,Porto nuovo,070\n")
	f.wantOffices("070", "070901 Città serves 070 active", "070902 Riviera serves 070 unlisted",
		"GE1 Porto nuovo serves 001 active", "GE2 USMAF-SASN Molo serves 001 active")
	f.wantOffices("001", "001901 Aeroporto serves 001 active")
}

func TestStaffAreReadAsASpreadsheetLeavesThem(t *testing.T) {
	f := withOffices(t)
	counts := f.mustLoad(office.OperatorsFile, imports.Flags{}, `Codice fiscale;Ufficio;Ruolo;Regione
#1;30901;;
#1;030901;operatore;
#1;901;OAM;Lazio
#2;;Monitoraggio;30
#2;;monitor;nazionale
`)
	if counts.Added != 4 {
		t.Errorf("got %+v", counts)
	}
	f.wantStaff("#1 operator 030901 active", "#1 operator 120901 active", "#2 monitor national active", "#2 monitor 030 active")
}

func TestAFaultyRowIsNamedAndChangesNothing(t *testing.T) {
	f := withOffices(t)
	refused := func(kind imports.Kind, start string, rows map[string]string) {
		for row, want := range rows {
			if _, err := f.load(kind, imports.Flags{}, start+row); err == nil || !strings.Contains(err.Error(), "line 3, column "+want) {
				t.Errorf("%.40s: got %v, want %q", row, err, want)
			}
		}
	}
	refused(office.OfficesFile, "code,name,region,kind\n120902,Est,120,\n", map[string]string{
		",Ovest,120,":         "code: the office's code is missing",
		"12/09,Ovest,120,":    "code: an office's code has up to 20",
		"030903,Ovest,120,":   "code: an ASL's code begins with its region's",
		"120902,Ovest,120,":   "code: line 2 has the same code",
		"120903,,120,":        "name: the cell is empty",
		"120903,Ovest,999,":   "region: no region",
		"120903,Ovest,120,AO": "kind: write ASL or USMAF-SASN",
		"001903,Ovest,1,ASL":  "kind: SASN has no ASL",
		"120903," + strings.Repeat("x", 201) + ",120,": "name: the name is longer",
	})
	refused(office.OperatorsFile, "fiscal_code,office,role,region\n#1,030901,,\n", map[string]string{
		"STP9990000000001,030901,,": "fiscal_code: this is an STP code",
		"#2,,,":                     "office: the office's code is missing",
		"#2,030999,,":               "office: no office has this code",
		"#2,901,,":                  "office: a code of three digits needs its region",
		"#2,120901,,Lombardia":      "office: the office's code begins with another region's",
		"#2,030901,admin,":          "role: write operator or monitor",
		"#2,030901,monitor,":        "region: a monitor needs a region",
	})
	f.wantOffices("120", "120901 Centro serves 120 active")
	f.wantStaff()
}

func TestOneRegionsFullListLeavesTheOthersAlone(t *testing.T) {
	f := withOffices(t)
	full := imports.Flags{Replace: true}
	f.mustLoad(office.OperatorsFile, full, "fiscal_code,office,role,region\n#1,030901,,\n#2,030902,,\n#3,120901,,\n#4,,monitor,030\n")
	if counts := f.mustLoad(office.OperatorsFile, full, "fiscal_code,office\n#1,030901\n"); counts != (imports.Counts{Retired: 1}) {
		t.Errorf("got %+v", counts)
	}
	f.wantStaff("#1 operator 030901 active", "#2 operator 030902 unlisted", "#3 operator 120901 active", "#4 monitor 030 active")

	// The first is spared by a row with a mistyped office, and the second comes back.
	f.mustLoad(office.OperatorsFile, imports.Flags{Replace: true, SkipInvalid: true}, "fiscal_code,office\n#1,030910\n#2,030902\n")
	f.mustLoad(office.OfficesFile, full, "code,name,region\n030901,Nord,030\n")
	f.wantStaff("#1 operator 030901 active", "#2 operator 030902 office closed", "#3 operator 120901 active", "#4 monitor 030 active")
}

func TestOneRegionsListCannotTakeOverAnothersStaffedOffice(t *testing.T) {
	f := withOffices(t)
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region\nSP1,Uno,070\nSP2,Due,070\n")
	f.mustLoad(office.OperatorsFile, imports.Flags{}, "fiscal_code,office\n#1,SP1\n")
	_, err := f.load(office.OfficesFile, imports.Flags{}, "code,name,region\nSP1,Altro,120\n")
	if err == nil || !strings.Contains(err.Error(), "line 2, column code: an office of another region") {
		t.Errorf("got %v", err)
	}
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region\nSP2,Due,120\n") // With no staff, it is a correction.
	f.wantOffices("070", "SP1 Uno serves 070 active")

	f.mustLoad(office.OperatorsFile, imports.Flags{}, "fiscal_code,office,active\n#1,SP1,no\n")
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region\nSP1,Uno,120\n")
	f.wantOffices("070")
}
