package tabular_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"pregresso/shared/tabular"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook has the rows on its second sheet, below a title, after prepare has had its way.
func workbook(t *testing.T, prepare func(*excelize.File), rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	_, err := book.NewSheet("Dati")
	must(t, err)
	must(t, book.SetCellStr("Sheet1", "A1", "Istruzioni"))
	must(t, book.SetCellStr("Dati", "A1", "Elenco"))
	if prepare != nil {
		prepare(book)
	}
	for i, row := range append([][]any{{"code", "name", "value"}}, rows...) {
		address, _ := excelize.CoordinatesToCellName(2, i+3)
		must(t, book.SetSheetRow("Dati", address, &row))
	}
	content, err := book.WriteToBuffer()
	must(t, err)
	return content.String()
}

// edited changes the XML of a workbook's parts.
func edited(t *testing.T, content string, edit func(name, xml string) string) string {
	t.Helper()
	from, err := zip.NewReader(strings.NewReader(content), int64(len(content)))
	must(t, err)
	var packed bytes.Buffer
	to := zip.NewWriter(&packed)
	for _, entry := range from.File {
		part, err := entry.Open()
		must(t, err)
		xml, err := io.ReadAll(part)
		must(t, err)
		w, err := to.Create(entry.Name)
		must(t, err)
		_, err = io.WriteString(w, edit(entry.Name, string(xml)))
		must(t, err)
	}
	must(t, to.Close())
	return packed.String()
}

func TestAWorkbookReadsAsTheCleanFile(t *testing.T) {
	content := workbook(t, nil, []any{10203, "Città Alta"}, nil, []any{"120201", `Sant’Elia, "Nord"`})
	if got := read(t, content, codeAndName); got != cleanRows {
		t.Errorf("got\n%s", got)
	}
	inline := edited(t, content, func(_, xml string) string {
		return strings.Replace(xml, `<c r="B4"><v>10203</v></c>`, `<c r="B4" t="inlineStr"><is><r><t>99</t></r><r><t>9</t></r></is></c>`, 1)
	})
	if got := read(t, inline, codeAndName); !strings.HasPrefix(got, "000999 Città Alta") {
		t.Errorf("with inline rich text, got\n%s", got)
	}
}

func TestEachOfManySharedTextsIsFound(t *testing.T) {
	rows := [][]string{{"code", "name"}}
	var want []string
	for n := 100_000; n < 101_100; n++ {
		rows, want = append(rows, []string{fmt.Sprint(n), fmt.Sprint("n", n)}), append(want, fmt.Sprintf("%d n%[1]d", n))
	}
	if got := read(t, excel(rows), codeAndName); got != strings.Join(want, "\n") {
		t.Errorf("got\n%.300s", got)
	}
}

func TestADateCellIsItsDayWhateverItsFormatOrEpoch(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		content := workbook(t, func(book *excelize.File) {
			must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("[$-409]mm/dd/yy;@")})
			must(t, err)
			must(t, book.SetCellStyle("Dati", "D5", "D5", style))
		}, []any{1, nil, time.Date(2029, 5, 31, 18, 0, 0, 0, time.UTC)}, []any{1, nil, map[bool]int{false: 47269, true: 45807}[from1904]},
			[]any{1, nil, 20290531})
		if got := read(t, content, date); got != "2029-05-31\n2029-05-31\n2029-05-31" {
			t.Errorf("from 1904: %t, got\n%s", from1904, got)
		}
	}
}

func TestACardInANumberCellIsRefusedByItsRow(t *testing.T) {
	content := workbook(t, nil, []any{1, "a", "80380000300000000017"}, []any{1, "a", 80380000300000000017.0})
	if got := read(t, content, card); !strings.HasPrefix(got, "80380000300000000017\n[line 5, column value: a spreadsheet took this code for a number") {
		t.Errorf("got\n%s", got)
	}
}

func TestAFormulaWithoutItsResultIsNotAnEmptyCell(t *testing.T) {
	content := edited(t, workbook(t, nil, []any{1, "a", 77}), func(_, xml string) string {
		return strings.Replace(xml, "<v>77</v>", "<f>A1</f><v></v>", 1)
	})
	if got := read(t, content, func(row *tabular.Row) any { return row.Text("value") }); !strings.Contains(got, "a formula without its result") {
		t.Errorf("got\n%s", got)
	}
}

func TestAWorkbookThatCannotBeTrustedIsRefusedWithItsCause(t *testing.T) {
	sound := workbook(t, nil, []any{1, "a"}, []any{2, "b"})
	beforeLastRow := func(edit func(before, after string) string) string {
		return edited(t, sound, func(_, xml string) string {
			if i := strings.Index(xml, `<row r="5"`); i >= 0 {
				return edit(xml[:i], xml[i:])
			}
			return xml
		})
	}
	insert := func(xml string) string {
		return beforeLastRow(func(before, after string) string { return before + xml + after })
	}
	var other bytes.Buffer
	archive := zip.NewWriter(&other)
	_, err := archive.Create("people.csv")
	must(t, err)
	must(t, archive.Close())

	for _, c := range []struct{ want, content string }{
		{"damaged or cut short", sound[:len(sound)/2]},
		{"damaged or cut short", beforeLastRow(func(before, _ string) string { return before })},
		{"damaged or cut short", insert(`<row><c t="s"><v>999</v></c></row>`)},
		{"too large", insert("<row>" + strings.Repeat("<c/>", 270_000) + "</row>")},
		{"too large", insert(strings.Repeat("<x>", 200))},
		{"grows more than 200 times", insert(strings.Repeat("<row>"+strings.Repeat(" ", 1e5)+"</row>", 50))},
		{"not an .xlsx workbook", other.String()},
		{"more than one sheet", workbook(t, func(book *excelize.File) {
			must(t, book.SetSheetRow("Sheet1", "A2", &[]any{"code", "name"}))
		})},
	} {
		if got := read(t, c.content, codeAndName); !strings.Contains(got, "refused: ") || !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
