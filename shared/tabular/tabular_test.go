package tabular_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"pregresso/shared/tabular"
)

var columns = []tabular.Column{
	{Name: "code", Aliases: []string{"Codice ASL"}, Required: true},
	{Name: "name", Aliases: []string{"Località"}, Required: true},
	{Name: "value"},
}

// read gives what show makes of each row, or the row's faults, and last the file's error.
func read(t testing.TB, content string, show func(*tabular.Row) any) string {
	t.Helper()
	text, _ := readWith(t, tabular.Options{}, columns, content, show)
	return text
}

func readWith(t testing.TB, options tabular.Options, columns []tabular.Column, content string, show func(*tabular.Row) any) (string, tabular.Reading) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	reader, err := options.Open(path, columns)
	if err != nil {
		return "refused: " + err.Error(), tabular.Reading{}
	}
	defer reader.Close()
	var lines []string
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(lines, "\n"), reader.Reading()
		}
		if err != nil {
			return strings.Join(append(lines, "refused: "+err.Error()), "\n"), tabular.Reading{}
		}
		shown := show(row)
		if len(row.Faults) > 0 {
			shown = row.Faults
		}
		lines = append(lines, fmt.Sprint(shown))
	}
}

func codeAndName(row *tabular.Row) any { return row.Code("code", 6) + " " + row.Required("name") }

func encoded(to encoding.Encoding, text string) string {
	text, err := to.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

const (
	clean     = "code,name\n010203,Città Alta\n120201,\"Sant’Elia, \"\"Nord\"\"\"\n"
	cleanRows = "010203 Città Alta\n120201 Sant’Elia, \"Nord\""
)

func TestEveryWayOfSavingATableReadsAsTheCleanFile(t *testing.T) {
	const semicolons = "code;name\n010203;Città Alta\n120201;Sant’Elia, \"Nord\"\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, content := range map[string]string{
		"clean":                 clean,
		"semicolons":            semicolons,
		"tabs":                  strings.ReplaceAll(semicolons, ";", "\t"),
		"bars":                  strings.ReplaceAll(semicolons, ";", "|"),
		"CRLF":                  crlf,
		"CR":                    strings.ReplaceAll(clean, "\n", "\r"),
		"no last line break":    strings.TrimSpace(clean),
		"BOM":                   "\ufeff\"code\"" + clean[4:],
		"UTF-16":                encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), crlf),
		"UTF-16, big-endian":    encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), crlf),
		"UTF-16 without a mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), crlf),
		"Windows-1252":          encoded(charmap.Windows1252, strings.Replace(semicolons, "name", "LOCALITÀ", 1)),
		"gzip":                  gzipped(encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean)),
		"a title":               "Elenco, al 1º maggio\nsep=;\ncode\n\n" + semicolons,
		"empty rows":            strings.ReplaceAll(semicolons, "\n", "\n\n ; \n") + "\x1a",
		"joined files":          strings.Replace(clean, "120201", "\ufeffcode,name\n120201", 1),
		"a dropped zero":        strings.Replace(clean, "010203", "10203", 1),
		"blanks":                "code , name\n 010203\u00a0,\u200bCittà\u00a0Alta \n120201, \"Sant’Elia,\n\"\"Nord\"\"\" ,\n",
		"other headings":        "Note;LOCALITA';\"codice\nasl\";\nx;Città Alta;=\"010203\";\n\"a;\nb\";Sant’Elia, \"Nord\";'120201\n",
	} {
		if got := read(t, content, codeAndName); got != cleanRows {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestLinesAreCountedAsAnEditorShowsThem(t *testing.T) {
	got := read(t, "Title\r\n\r\ncode,name\r\n1,\"two\r\nlines\"\r\n\r\n2,\r\n3\r\n4,a,b\r\n5,a\x00b\r\n", codeAndName)
	want := `000001 two lines
[line 7, column name: the cell is empty]
[line 8: the header has 2 cells and this row has 1]
[line 9: the header has 2 cells and this row has 3]
[line 10, column name: the cell holds a control character]`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAFileThatCannotBeTrustedIsRefusedWithItsCause(t *testing.T) {
	packed := gzipped(clean)
	for content, want := range map[string]string{
		" \n":                               "the file is empty",
		"1,Alta\n":                          `no header in the first 50 rows: one row must name the columns code (or "Codice ASL") and name`,
		"Title\ncode;other\n":               "line 2: the header lacks the column name",
		"code,name,Località\n":              `columns 2 ("name") and 3 ("Località") both mean name`,
		"code,name\n1,\"a\n2,b\n":           "line 2: a quotation mark is never closed",
		"code,name\n1,\"a\n2,b\n3,\"c\n":    "line 2: a quotation mark is never closed",
		"code,name\n1,Città \xff\n":         "line 2: a byte is not UTF-8",
		"code,name\n1,Citt\xe0\n2,Città\n":  "line 2: a byte is not UTF-8",
		"%PDF-1.7\n\x00\x01":                "neither CSV",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":  "old .xls workbook",
		packed[:len(packed)-6]:              "damaged or cut short",
		packed[:len(packed)-8] + "12345678": "damaged or cut short",
	} {
		if got := read(t, content, codeAndName); !strings.Contains(got, "refused: ") || !strings.Contains(got, want) {
			t.Errorf("%q gave %q, want %q", content, got, want)
		}
	}
}

func TestEachSizeHasItsLimit(t *testing.T) {
	const header = "code,name,other\n"
	for want, content := range map[string]string{
		"000001 a":                                header + "1,a," + strings.Repeat("x", 64<<10-4) + "\r\n",
		"line 2: the row is longer than 64 KiB":   header + "1,a," + strings.Repeat("x", 65<<10) + "\n",
		"line 3: the row is longer than 64 KiB":   header + "\n1,a,\"" + strings.Repeat("x\n", 33<<10) + "\"\n",
		"name: the cell is longer than 1 KiB":     header + "1," + strings.Repeat("x", 1025) + ",\n",
		"no header in the first 50 rows":          strings.Repeat("title\n", 50) + header,
		"grows more than 200 times when unpacked": gzipped(header + strings.Repeat(strings.Repeat(" ", 1000)+"\n", 8000)),
	} {
		if got := read(t, content, codeAndName); !strings.Contains(got, want) {
			t.Errorf("got %.200q, want %q", got, want)
		}
	}
}
