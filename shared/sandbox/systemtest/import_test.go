package systemtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestTheImportCommandRefusesRehearsesSkipsAndReplaces(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	file := filepath.Join(w.Dir, "assistiti.csv")
	write := func(rows string) {
		w.Must(os.WriteFile(file, []byte("Assistiti al 1\xb0 maggio\r\nCodice fiscale;Regione;Assistito\r\n"+rows), 0o600))
	}
	expect := func(flag string, succeeds bool, said string, assisted int) {
		t.Helper()
		result := w.Run(t.Context(), append([]string{"portal", "import", "people", file}, strings.Fields(flag)...)...)
		stored := testdb.Get[int](t, w.DB, `SELECT count(*) FROM people WHERE assisted`)
		if (result.Err() == nil) != succeeds || !strings.Contains(result.Output, said) || stored != assisted {
			t.Errorf("with %q, %d are assisted (%v) and it said:\n%s", flag, stored, result.Err(), result.Output)
		}
	}

	write("TSTPRV63A01F205C;Lombardia;s\xec\r\n1234567897;30;S\r\nTSTPRV63A01F205D;30;S\r\n")
	expect("", false, "line 5, column id: the fiscal code's check letter does not match", 0)
	expect("--skip-invalid --dry-run", true, "2 added", 0)
	expect("--skip-invalid", true, "assistiti.csv.rejected-2.csv", 2)
	write("01234567897;030;VERO\r\n")
	expect("--replace", true, "now no longer assisted: 1", 1)
}
