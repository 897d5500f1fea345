package systemtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/world"
)

func TestEveryImportSaysWhatItUnderstoodOfISTATsNumbers(t *testing.T) {
	t.Parallel()
	w := world.ForTest(t)
	file := filepath.Join(w.Dir, "export.txt")
	for command, cells := range map[string][2]string{
		"portal import people":    {"CF", "TSTPRV63A01F205C"},
		"portal import offices":   {"Codice | Nome", "901 | Prova"},
		"portal import operators": {"CF | Ruolo", "TSTPRV63A01F205C | monitor"},
		"worker import regions":   {"URL", "https://fse.example"},
	} {
		w.Must(os.WriteFile(file, []byte(" cod_regione | "+cells[0]+"\n-----+-----\n 10 | "+cells[1]+"\n(1 row)\n"), 0o600))
		for flag, wants := range map[string][]string{
			"":                     {`"cod_regione"  is region`, "10 as Piemonte", "add --region-codes istat", "\n  Piemonte  1"},
			"--region-codes istat": {"\n  Umbria  1"},
		} {
			said := w.Command(append(strings.Fields(command+" --dry-run "+flag), file)...)
			for _, want := range wants {
				if !strings.Contains(said, want) {
					t.Errorf("%s %s: %q is not in\n%s", command, flag, want, said)
				}
			}
		}
	}
}
