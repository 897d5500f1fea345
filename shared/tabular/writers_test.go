package tabular_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"html"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// writers has every supported way of writing a table, whose first row is its header.
var writers = map[string]func(rows [][]string) string{
	"commas": func(rows [][]string) string { return delimited(rows, ',') },
	"semicolons in Windows-1252": func(rows [][]string) string {
		return encoded(charmap.Windows1252, "Elenco\r\n\r\n"+delimited(rows, ';'))
	},
	"tabs in UTF-16": func(rows [][]string) string {
		return encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), delimited(rows, '\t'))
	},
	"gzip": func(rows [][]string) string { return gzipped(delimited(rows, '|')) },
	"zip": func(rows [][]string) string {
		return zipped("LEGGIMI.txt", "Tracciato", "guida.pdf", "%PDF\x00", "dati/elenco.csv", delimited(rows, ';'), "__MACOSX/._elenco.csv", "code,name")
	},
	"quoted whole": func(rows [][]string) string { return delimited(inOneCell(rows), ',') },
	"psql": func(rows [][]string) string {
		return printed(rows, " ", " | ", "", "-+-") + fmt.Sprintf("(%d righe)\n\nTime: 0.412 ms\n", len(rows)-1)
	},
	"MySQL": func(rows [][]string) string {
		return "+--+--+\n" + printed(rows, "| ", " | ", " |", "-+-") + fmt.Sprintf("+--+--+\n%d rows in set (0.00 sec)\n", len(rows)-1)
	},
	"boxes": func(rows [][]string) string {
		return "╔══╤══╗\n" + printed(rows, "║ ", " │ ", " ║", "─┼─") + "╚══╧══╝\n"
	},
	"SQL Server": func(rows [][]string) string {
		return printed(rows, "", " ", "", " ") + fmt.Sprintf("\n(Righe interessate: %d)\n\nOra di completamento: 2024-04-15T09:30:00+02:00\n", len(rows)-1)
	},
	"SQL*Plus, a row a page": func(rows [][]string) string {
		lines := strings.SplitAfter(printed(rows, "", " ", "", " "), "\n")
		text := "SQL> select code, name, value from t;\n"
		for page, line := range lines[2 : len(lines)-1] {
			text += fmt.Sprintf("\f\nLun Apr 15      pagina %d\n%s%s%s\n", page+1, lines[0], lines[1], strings.TrimRight(line, " \n"))
		}
		return text + fmt.Sprintf("\n%d righe selezionate.\n\nSQL> spool off\n", len(rows)-1)
	},
	"xlsx":             excel,
	"xlsx, one column": func(rows [][]string) string { return excel(inOneCell(rows)) },
	"ods": func(rows [][]string) string {
		return zipped("content.xml", openDocument(marked(rows, "<table:table-row>%s</table:table-row>", "<table:table-cell><text:p>%s</text:p></table:table-cell>")))
	},
	"Excel's XML": func(rows [][]string) string {
		return excelXML(marked(rows, "<Row>%s</Row>", `<Cell><Data ss:Type="String">%s</Data></Cell>`))
	},
	"HTML": func(rows [][]string) string {
		return encoded(charmap.Windows1252, "<style>td{}</style><table><tr><td><TABLE>"+marked(rows, "<TR>%s", "<td><b>%s</b>&nbsp;")+"</TABLE></table>")
	},
}

func delimited(rows [][]string, comma rune) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = comma
	_ = w.WriteAll(rows)
	return text.String()
}

func inOneCell(rows [][]string) (cells [][]string) {
	for _, row := range rows {
		cells = append(cells, []string{strings.TrimSuffix(delimited([][]string{row}, ','), "\n")})
	}
	return cells
}

func printed(rows [][]string, left, between, right, crossing string) (text string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for n, row := range rows {
		var cells, rule []string
		for i, cell := range row {
			cells, rule = append(cells, fmt.Sprintf("%-*s", widths[i], cell)), append(rule, strings.Repeat("-", widths[i]))
		}
		if text += left + strings.Join(cells, between) + right + "\n"; n == 0 {
			text += strings.Join(rule, crossing) + "\n"
		}
	}
	return text
}

func marked(rows [][]string, rowShape, cellShape string) (text string) {
	for _, row := range rows {
		cells := ""
		for _, cell := range row {
			cells += fmt.Sprintf(cellShape, html.EscapeString(cell))
		}
		text += fmt.Sprintf(rowShape, cells)
	}
	return text
}

func excel(rows [][]string) string {
	book := excelize.NewFile()
	for i, row := range rows {
		_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row)
	}
	content, _ := book.WriteToBuffer()
	return content.String()
}

func openDocument(rows string) string {
	return `<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">` +
		`<style:style style:name="ta2"><style:table-properties table:display="false"/></style:style>` +
		`<table:table table:style-name="ta2">` + rows + `</table:table><table:table>` + rows + `</table:table></office:document-content>`
}

func excelXML(rows string) string {
	return `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet/>` +
		`<Worksheet><Table>` + rows + `</Table></Worksheet></Workbook>`
}

// zipped takes each file's name, then its content.
func zipped(files ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		w, _ := archive.Create(files[i])
		_, _ = io.WriteString(w, files[i+1])
	}
	_ = archive.Close()
	return packed.String()
}

// sheetOf is a workbook as small libraries write it, with names as Windows has them.
func sheetOf(index, sheet string) string {
	return zipped(`XL\workbook.xml`, `<workbook><sheets><sheet r:id="a"/></sheets>`+index+`</workbook>`,
		`xl\_rels\workbook.xml.rels`, `<Relationships><Relationship Id="a" Target="/xl/s.xml"/><Relationship Type="x/styles" Target="f.xml"/></Relationships>`,
		`xl\f.xml`, `<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>`, `/xl/s.xml`, "<worksheet>"+sheet+"</worksheet>")
}
