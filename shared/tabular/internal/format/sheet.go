package format

import (
	"math"
	"strconv"
	"strings"
	"time"
)

const lastDay = 2958465 // The serial number of 31 December 9999.

// sheet gives the rows of an .xlsx worksheet as the text that a faithful CSV export would hold.
type sheet struct {
	book    *workbook
	content *part
	ranges  []mergedRange // Those still to come, from the top.
	merges  merges
	line    int
}

type sheetCell struct {
	Address string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   uint     `xml:"s,attr"`
	Value   *string  `xml:"v"`
	Formula *string  `xml:"f"`
	Inline  richText `xml:"is"`
}

// openSheet unpacks the sheet twice, since it lists its merged cells after its rows.
func (b *workbook) openSheet(target string) (*sheet, error) {
	content, err := b.archive.open(b.locate(target))
	if err != nil {
		return nil, err
	}
	ranges, err := mergedRanges(fromUTF16(content))
	if err != nil {
		return nil, err
	}
	if content, err = b.archive.open(b.locate(target)); err != nil {
		return nil, err
	}
	return &sheet{book: b, content: newPart(content), ranges: ranges}, nil
}

func (s *sheet) next() (Record, error) {
	var row struct {
		Number int         `xml:"r,attr"`
		Cells  []sheetCell `xml:"c"`
	}
	if err := s.content.decodeNext("", "row", &row); err != nil {
		return Record{}, err
	}
	s.line = max(row.Number, s.line+1)
	var cells []string
	column := 0
	for _, cell := range row.Cells {
		stated, _ := place(cell.Address)
		column = max(stated, column+1)
		text, err := s.book.show(cell)
		if err == nil {
			cells, err = put(cells, column-1, text)
		}
		if err != nil {
			return Record{}, damaged(err)
		}
	}
	for ; len(s.ranges) > 0 && int(s.ranges[0].top) <= s.line; s.ranges = s.ranges[1:] {
		r := s.ranges[0]
		s.merges.begin(int(r.top), int(r.left-1), int(r.bottom-r.top+1), int(r.right-r.left+1))
	}
	return s.merges.fill(s.line, cells)
}

// place is 28 and 7 for AB7. What an address lacks is 0.
func place(address string) (column, row int) {
	letters := strings.TrimRight(address, "0123456789")
	for _, letter := range strings.ToUpper(letters) {
		column = min(max(column*26+int(letter-'A')+1, 0), maxColumns)
	}
	row, _ = strconv.Atoi(address[len(letters):])
	return column, min(row, math.MaxInt32)
}

func (b *workbook) show(cell sheetCell) (string, error) {
	value := ""
	if cell.Value != nil {
		value = *cell.Value
	}
	// Only a text can be a result and empty. Some writers put 0 for every result.
	lacksResult := cell.Value == nil || value == "" && cell.Type != "str" || value == "0" && cell.Type != "s" && b.uncalculated
	switch {
	case cell.Type == "inlineStr" && (cell.Formula == nil || cell.Inline.String() != ""):
		return cell.Inline.String(), nil
	case cell.Type == "e", cell.Formula != nil && lacksResult:
		return noResult, nil
	case value == "":
		return "", nil
	case cell.Type == "s":
		return b.texts.at(value)
	case cell.Type != "" && cell.Type != "n":
		return unescape(value), nil
	case cell.Style < uint(len(b.dateStyles)) && b.dateStyles[cell.Style]:
		if serial, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(serial) < lastDay+1 {
			return b.day(serial).Format(time.DateOnly), nil
		}
	}
	return numberText(value)
}

// day rounds to the second, as a spreadsheet does: sums of fractions fall a hair short of midnight.
func (b *workbook) day(serial float64) time.Time {
	const halfSecond = 0.5 / (24 * 60 * 60)
	days := int(math.Floor(serial + halfSecond))
	switch {
	case b.from1904:
		days += 1462
	case days >= 0 && days < 60: // Spreadsheets count a 29 February 1900.
		days++
	}
	return time.Date(1899, time.December, 30+min(days, lastDay), 0, 0, 0, 0, time.UTC)
}
