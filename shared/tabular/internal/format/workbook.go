package format

import (
	"errors"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

// workbook is what the sheets of an .xlsx file share.
type workbook struct {
	archive      archive
	index        string // The path of workbook.xml.
	from1904     bool
	uncalculated bool // Its writer left the formulas for the spreadsheet to work out.
	dateStyles   []bool
	texts        sharedTexts
}

// workbookTables gives the visible sheets.
func workbookTables(a archive, index string) tables {
	book := &workbook{archive: a, index: index}
	names, err := book.readIndex()
	if err != nil {
		return only(table{}, damaged(err))
	}
	return func(yield func(table, error) bool) {
		for _, name := range names {
			rows, err := book.openSheet(name)
			if err != nil {
				yield(table{}, damaged(err))
				return
			}
			if !yield(table{source: rows, kind: "an .xlsx workbook", merges: &rows.merges}, nil) {
				return
			}
		}
	}
}

// locate gives the path of a part that the index links to.
func (b *workbook) locate(target string) string {
	if target = strings.ReplaceAll(target, `\`, "/"); path.IsAbs(target) {
		return target
	}
	return path.Join(path.Dir(b.index), target)
}

func (b *workbook) decode(target string, into any) error {
	content, err := b.archive.open(b.locate(target))
	if err != nil {
		return err
	}
	return newPart(content).Decode(into)
}

// readIndex returns the parts that hold visible sheets.
func (b *workbook) readIndex() (sheets []string, err error) {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Link  string `xml:"id,attr"`
			State string `xml:"state,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		} `xml:"Relationship"`
	}
	if err := errors.Join(b.decode("workbook.xml", &index), b.decode("_rels/workbook.xml.rels", &links)); err != nil {
		return nil, err
	}
	b.from1904, b.uncalculated = index.Properties.From1904, index.Calculation.OnLoad
	parts := map[string]string{}
	for _, link := range links.All {
		parts[path.Base(link.Type)], parts[link.ID] = link.Target, link.Target
	}
	for _, sheet := range index.Sheets {
		if sheet.State == "" || sheet.State == "visible" {
			sheets = append(sheets, parts[sheet.Link])
		}
	}
	// Some writers link to a list of texts that they did not need, and left out.
	if content, err := b.archive.open(b.locate(parts["sharedStrings"])); err == nil {
		if err := b.texts.read(newPart(content)); err != nil {
			return nil, err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return sheets, b.readStyles(parts["styles"])
}

// formatLiterals is the parts of a number format whose letters do not stand for a day or a year.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)

// readStyles finds the styles that show a number as a date, which is all that marks a date cell.
func (b *workbook) readStyles(name string) error {
	if name == "" {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	if err := b.decode(name, &styles); err != nil {
		return err
	}
	isDate := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true} // The built-in formats.
	for _, custom := range styles.Custom {
		isDate[custom.ID] = strings.ContainsAny(formatLiterals.ReplaceAllString(custom.Code, ""), "dDyY")
	}
	for _, style := range styles.Cells {
		b.dateStyles = append(b.dateStyles, isDate[style.ID])
	}
	return nil
}
