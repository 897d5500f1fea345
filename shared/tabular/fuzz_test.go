package tabular_test

import (
	"strings"
	"testing"

	"pregresso/shared/tabular"
)

var sample = [][]string{{"code", "name", "value"}, {"1", "Città", "31/05/29"}, {"2", `"a", b`, ""}}

// fuzz checks that whatever is wrapped gives rows or an error, and no text that PostgreSQL or a page could not take.
func fuzz(f *testing.F, wrap func(string) string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		read(t, wrap(content), func(row *tabular.Row) any {
			if name := row.Text("name"); strings.ContainsAny(name, "\x00\r\n") || strings.ToValidUTF8(name, "") != name {
				t.Errorf("the name is %q", name)
			}
			born := row.Birth("value", "TSTPRV63A01F205C")
			return []any{row.Date("value"), row.Death("value", born), row.IDs("value"), row.Card("value"), row.Bool("value", true), row.Region("value")}
		})
	})
}

func asItIs(content string) string { return content }

func FuzzText(f *testing.F) {
	fuzz(f, asItIs, clean, "code;name;value\r1;\"a\r\nb\";31/05/29 10:00\n", gzipped(clean), writers["quoted whole"](sample))
}

func FuzzPrintout(f *testing.F) {
	fuzz(f, asItIs, writers["psql"](sample), writers["boxes"](sample), writers["SQL*Plus, a row a page"](sample))
}

func FuzzArchive(f *testing.F) { fuzz(f, asItIs, writers["zip"](sample), sheetOf("", "")) }

func FuzzHTML(f *testing.F) { fuzz(f, asItIs, writers["HTML"](sample), mergedHTML) }

func FuzzSheet(f *testing.F) {
	fuzz(f, func(xml string) string { return sheetOf("", sheetHeader+xml) }, mergedSheet, `<row><c s="1"><v>4e4</v></c><c t="str"><f/><v>_x000D_</v></c></row>`)
}

func FuzzOpenDocument(f *testing.F) { fuzz(f, openDocument, mergedOpenRows) }

func FuzzExcelXML(f *testing.F) { fuzz(f, excelXML, mergedXMLRows) }

func FuzzValue(f *testing.F) {
	fuzz(f, func(cell string) string { return column(cell) }, "31-MAG-29 10.00.00 PM +02:00", "xx/xx/1963", "20290530220000+0000", "030 - Lombardia")
}
