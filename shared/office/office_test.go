package office_test

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/office"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// In these tests' files and expectations, #1 to #4 stand for made-up fiscal codes.
var codes = strings.NewReplacer("#1", string(madeup.FiscalCode(1)), "#2", string(madeup.FiscalCode(2)),
	"#3", string(madeup.FiscalCode(3)), "#4", string(madeup.FiscalCode(4)))

type fixture struct {
	*office.Directory
	t  *testing.T
	db *postgres.DB
}

func withOffices(t *testing.T) fixture {
	t.Parallel()
	db := testdb.New(t)
	f := fixture{office.NewDirectory(db), t, db}
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region\n030901,Nord,030\n030902,Sud,030\n120901,Centro,120\n")
	return f
}

func (f fixture) load(kind imports.Kind, flags imports.Flags, content string) (imports.Summary, error) {
	flags.File = filepath.Join(f.t.TempDir(), "list.csv")
	if err := os.WriteFile(flags.File, []byte(codes.Replace(content)), 0o600); err != nil {
		f.t.Fatal(err)
	}
	return flags.Load(f.t.Context(), f.db, kind)
}

func (f fixture) mustLoad(kind imports.Kind, flags imports.Flags, content string) imports.Counts {
	f.t.Helper()
	summary, err := f.load(kind, flags, content)
	if err != nil {
		f.t.Fatal(err)
	}
	return summary.Counts
}

func (f fixture) wantOffices(region ident.Region, want ...string) {
	f.t.Helper()
	offices, err := f.Offices(f.t.Context(), region)
	var got []string
	for _, o := range offices {
		got = append(got, fmt.Sprint(o.Code, " ", o.Name, " serves ", o.ServedRegion(), " ", o.State))
	}
	f.wantLines(got, want, err)
}

func (f fixture) wantStaff(want ...string) {
	f.t.Helper()
	profiles, err := f.Staff(f.t.Context(), "", "")
	var got []string
	for _, p := range profiles {
		got = append(got, fmt.Sprint(p.FiscalCode, " ", p.Role, " ", p.Scope(), " ", p.State))
	}
	f.wantLines(got, want, err)
}

func (f fixture) wantLines(got, want []string, err error) {
	f.t.Helper()
	if got, want := strings.Join(got, "\n"), codes.Replace(strings.Join(want, "\n")); got != want || err != nil {
		f.t.Errorf("got (%v)\n%s\nwant\n%s", err, got, want)
	}
}

func TestAnASLServesItsRegionAndAUSMAFOfficeServesSASN(t *testing.T) {
	asl, usmaf := office.Office{Kind: office.ASL, Region: "070"}, office.Office{Kind: office.USMAF, Region: "070"}
	for region, want := range map[ident.Region][2]bool{"070": {true, false}, ident.SASN: {false, true}, "030": {}, "": {}} {
		person := people.Person{Region: region}
		if got := [2]bool{asl.Serves(person), usmaf.Serves(person)}; got != want {
			t.Errorf("region %q: got %v, want %v", region, got, want)
		}
	}
}

func TestDisablingOutlastsAnImportUntilItIsUndone(t *testing.T) {
	f := withOffices(t)
	const staff = "fiscal_code,office\n#1,030901\n#1,030902\n#2,120901\n"
	f.mustLoad(office.OperatorsFile, imports.Flags{}, staff)
	_, err := f.DisableOffice(t.Context(), "120901", true)
	if err := errors.Join(err, f.DisableOperator(t.Context(), madeup.FiscalCode(1), "030902", true)); err != nil {
		t.Fatal(err)
	}
	f.mustLoad(office.OfficesFile, imports.Flags{}, "code,name,region\n120901,Centro,120\n")
	f.mustLoad(office.OperatorsFile, imports.Flags{}, staff)
	f.wantStaff("#1 operator 030901 active", "#1 operator 030902 disabled", "#2 operator 120901 office closed")

	_, err = f.DisableOffice(t.Context(), "120901", false)
	if err := errors.Join(err, f.DisableOperator(t.Context(), madeup.FiscalCode(1), "", true)); err != nil {
		t.Fatal(err)
	}
	f.wantStaff("#1 operator 030901 disabled", "#1 operator 030902 disabled", "#2 operator 120901 active")
}

func TestAFileGivesNoNewRightToSomeoneWhoIsWhollyDisabled(t *testing.T) {
	f := withOffices(t)
	f.mustLoad(office.OperatorsFile, imports.Flags{}, "fiscal_code,office\n#1,030901\n#2,030901\n#2,030902\n")
	err := f.DisableOperator(t.Context(), madeup.FiscalCode(1), "", true)
	if err := errors.Join(err, f.DisableOperator(t.Context(), madeup.FiscalCode(2), "030901", true)); err != nil {
		t.Fatal(err)
	}
	f.mustLoad(office.OperatorsFile, imports.Flags{}, "fiscal_code,office\n#1,030902\n#2,120901\n")
	f.wantStaff("#1 operator 030901 disabled", "#2 operator 030901 disabled",
		"#1 operator 030902 disabled", "#2 operator 030902 active", "#2 operator 120901 active")
}

func TestDisablingWhatDoesNotExistIsAnError(t *testing.T) {
	f := withOffices(t)
	if _, err := f.DisableOffice(t.Context(), "030999", true); !errors.Is(err, office.ErrUnknownOffice) {
		t.Errorf("got %v", err)
	}
	if err := f.DisableOperator(t.Context(), madeup.FiscalCode(1), "", true); !errors.Is(err, office.ErrUnknownOperator) {
		t.Errorf("got %v", err)
	}
}

func TestAnOfficeKeepsItsNameAfterItCloses(t *testing.T) {
	f := withOffices(t)
	f.mustLoad(office.OfficesFile, imports.Flags{Replace: true}, "code,name,region\n030901,Nord,030\n")
	names, err := f.Names(t.Context(), "030902", "999999")
	if err != nil || !maps.Equal(names, map[string]string{"030902": "Sud", "999999": "999999"}) {
		t.Errorf("got %v, %v", names, err)
	}
}
