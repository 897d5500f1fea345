package tabular_test

import (
	"fmt"
	"strings"
	"testing"

	"pregresso/shared/tabular"
)

// In each of these, "Nord" is merged down over two rows, and "Sud" across two columns.
const (
	sheetHeader = `<row><c t="str"><v>code</v></c><c t="str"><v>name</v></c><c t="str"><v>value</v></c></row>`
	mergedSheet = `<row><c><v>1</v></c><c t="str"><v>Nord</v></c></row><row><c><v>2</v></c><c r="C3"><v>7</v></c></row>` +
		`<row><c><v>3</v></c><c t="str"><v>Sud</v></c></row><x:mergeCells><x:mergeCell ref="B4:C5"/><x:mergeCell ref="B2:B3"/></x:mergeCells>`
	mergedHTML = `<table><tr><th>code<th>name<th colspan=2>value<tr><td>1<td rowspan="2">Nord<tr><td>2<td>7<tr><td>3<td colspan=2>Sud</table>`

	mergedXMLRows = `<Row><Cell><Data>code</Data></Cell><Cell><Data>name</Data></Cell><Cell><Data>value</Data></Cell></Row>` +
		`<Row><Cell><Data>1</Data></Cell><Cell ss:MergeDown="1"><ss:Data><B>No</B>rd</ss:Data><Comment><Data>x</Data></Comment></Cell></Row>` +
		`<Row><Cell><Data>2</Data></Cell><Cell ss:Index="3"><Data ss:Type="Number">7.0</Data></Cell></Row>` +
		`<Row ss:Index="9"><Cell><Data>3</Data></Cell><Cell ss:MergeAcross="1"><Data>Sud</Data></Cell></Row>`
	mergedOpenRows = `<table-row><table-cell><p>code</p></table-cell><table-cell><p>name</p></table-cell><table-cell><p>value</p></table-cell></table-row>` +
		`<table-row><table-cell value="1"/><table-cell number-rows-spanned="2"><annotation><p>x</p></annotation><p>No<span>rd</span></p></table-cell></table-row>` +
		`<table-row><table-cell value="2"/><covered-table-cell/><table-cell value="7"><p>7,00</p></table-cell><table-cell number-columns-repeated="16381"/></table-row>` +
		`<table-row><table-cell value="3"/><table-cell number-columns-repeated="2"><p>Sud</p></table-cell></table-row>` +
		`<table-row number-rows-repeated="1048572"><table-cell number-columns-repeated="16384"/></table-row>`
)

func TestAMergedCellCountsWhereverTheSheetShowsIt(t *testing.T) {
	for _, content := range []string{sheetOf("", sheetHeader+mergedSheet), mergedHTML, excelXML(mergedXMLRows), openDocument(mergedOpenRows)} {
		if got := read(t, content, threeCells); got != "1¦Nord¦\n2¦Nord¦7\n3¦Sud¦Sud" {
			t.Errorf("%.40q gave\n%s", content, got)
		}
	}
}

func TestACellIsWhatItsSpreadsheetWouldShow(t *testing.T) {
	const noResult = "a formula without its result"
	xlsx := func(index, cell string) string {
		return sheetOf(index, sheetHeader+`<row><c><v>1</v></c><c/>`+cell+`</row>`)
	}
	ods := func(cell string) string {
		return openDocument(strings.Replace(mergedOpenRows, `<table-cell value="7"><p>7,00</p></table-cell>`, cell, 1))
	}
	for _, c := range []struct{ want, content string }{
		{"1¦¦a b_x000D_😀\n", xlsx("", `<c t="inlineStr"><is><t>a_x000D__x000A_b_x005F_x000D__xD83D__xDE00_</t></is></c>`)},
		{"1¦¦2029-05-31\n", xlsx("", `<c s="1"><v>47268.999999999993</v></c>`)},
		{"1¦¦2029-05-30\n", xlsx("", `<c s="1"><v>47268.999988426</v></c>`)}, // A second before midnight.
		{"1¦¦\n", xlsx("", `<c t="str"><f>""</f><v></v></c>`)},
		{"1¦¦0\n", xlsx("", `<c><f>A1-1</f><v>0</v></c>`)},
		{noResult, xlsx(`<calcPr fullCalcOnLoad="1"/>`, `<c><f>A1</f><v>0</v></c>`)},
		{noResult, xlsx("", `<c t="str"><f>A1</f></c>`)},
		{noResult, xlsx("", `<c t="e"><v>#SPILL!</v></c>`)},
		{"¦2029-05-31\n", ods(`<table-cell date-value="2029-05-31"><p>05/31/29</p></table-cell>`)},
		{"¦a b c\n", ods(`<table-cell><p>a<s/>b</p><p>c</p></table-cell>`)},
		{"¦8.03800003000000E+19\n", ods(`<table-cell value="80380000300000000017"/>`)},
		{noResult, ods(`<table-cell formula="of:=A1"/>`)},
		{noResult, ods(`<table-cell office:value-type="string" office:string-value="" calcext:value-type="error"><p>Err:502</p></table-cell>`)},
		{noResult, excelXML(strings.Replace(mergedXMLRows, `<Cell><Data>2</Data>`, `<Cell ss:Formula="=R1C1">`, 1))},
	} {
		if got := read(t, c.content, threeCells) + "\n"; !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestEachContainerIsRefusedWhenDamagedOrPastItsLimit(t *testing.T) {
	var many []string
	for n := range 251 {
		many = append(many, fmt.Sprint(n), "")
	}
	const page = "<table><tr><td>code<td>name<tr><td>1<td>"
	locked := []byte(zipped("a.csv", clean))
	locked[strings.Index(string(locked), "PK\x01\x02")+8] |= 1
	for _, c := range []struct{ want, content string }{
		{"more than one sheet, table or packed file", zipped("a.csv", clean, "b.csv", clean)},
		{"has a password", string(locked)},
		{"more than 250 sheets", zipped(many...)},
		{"more than 250 sheets", strings.Repeat("<table></table>", 251)},
		{"grows more than 200 times", zipped("a.csv", clean+strings.Repeat("\n", 4<<20))},
		{"damaged or cut short", page + "Nor"},
		{"damaged or cut short", strings.TrimSuffix(excelXML(mergedXMLRows), "</Workbook>")},
		{"damaged or cut short", strings.TrimSuffix(openDocument(mergedOpenRows), "</office:document-content>")},
		{"a cell holds another table", page + "<table></table></table>"},
		{"longer than 64 KiB", page + strings.Repeat("<b>long</b>", 20_000)},
		{"longer than 1 MiB", page + "<!--" + strings.Repeat("x", 2<<20)},
		{"more than 16384 columns", page + strings.Repeat("<td>", 17_000)},
		{"more than 16384 columns", openDocument(`<table-row><table-cell value="1" number-columns-repeated="999999999"/></table-row>`)},
		{"ranges of merged cells", sheetOf("", sheetHeader+strings.Repeat(`<mergeCell ref="A1:A2"/>`, 1001))},
		{"too large", excelXML("<Row>" + strings.Repeat("<Cell/>", 200_000) + "</Row>")},
		{"an HTML page with no table", "<html><body>Sessione scaduta</body></html>"},
		{"not a spreadsheet", `<?xml version="1.0"?><assistiti/>`},
	} {
		if got := read(t, c.content, codeAndName); !strings.Contains(got, "refused: ") || !strings.Contains(got, c.want) {
			t.Errorf("got %.200q, want %q", got, c.want)
		}
	}
}

func TestATextThatOverflowsInExcelsHTMLIsNotMerged(t *testing.T) {
	const page = `<html><table><tr><td>name<td>value<td>code
		<tr><td colspan=2 style='mso-ignore:colspan'>long<td>1<tr><td colspan=2>merged<td>2</table>`
	got := read(t, page, func(row *tabular.Row) any { return row.Text("name") + "/" + row.Text("value") + "/" + row.Text("code") })
	if got != "long//1\nmerged/merged/2" {
		t.Errorf("got\n%s", got)
	}
}
