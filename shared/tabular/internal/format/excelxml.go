package format

import (
	"encoding/xml"
	"errors"
	"io"
)

// excelXMLTables gives the sheets of Excel's XML of 2003, which web applications serve as .xls.
func excelXMLTables(content *part) tables {
	return func(yield func(table, error) bool) {
		for {
			_, err := content.seek("", "Worksheet")
			rows := &xmlSheet{content: content}
			if errors.Is(err, io.EOF) || !yield(table{source: rows, kind: "an XML spreadsheet", merges: &rows.merges}, err) || err != nil {
				return
			}
		}
	}
}

type xmlSheet struct {
	content *part
	merges  merges
	line    int
}

type xmlCell struct {
	Index       int    `xml:",attr"`
	MergeDown   int    `xml:",attr"`
	MergeAcross int    `xml:",attr"`
	Formula     string `xml:",attr"`
	Data        *xmlData
}

type xmlData struct {
	kind string
	text prose
}

func (d *xmlData) UnmarshalXML(decoder *xml.Decoder, element xml.StartElement) error {
	d.kind = attribute(element, "Type")
	return d.text.UnmarshalXML(decoder, element)
}

func (s *xmlSheet) next() (Record, error) {
	var row struct {
		Index int       `xml:",attr"`
		Cells []xmlCell `xml:"Cell"`
	}
	if err := s.content.decodeNext("Worksheet", "Row", &row); err != nil {
		return Record{}, err
	}
	s.line = max(row.Index, s.line+1)
	var cells []string
	column := 0
	for _, cell := range row.Cells {
		column = max(cell.Index, column+1)
		text, err := cell.show()
		if err == nil {
			cells, err = put(cells, column-1, text)
		}
		if err != nil {
			return Record{}, damaged(err)
		}
		s.merges.begin(s.line, column-1, cell.MergeDown+1, cell.MergeAcross+1)
		column += min(max(cell.MergeAcross, 0), maxColumns)
	}
	return s.merges.fill(s.line, cells)
}

func (c xmlCell) show() (string, error) {
	switch {
	case c.Data == nil && c.Formula == "":
		return "", nil
	case c.Data == nil, c.Data.kind == "Error", c.Formula != "" && c.Data.text == "" && c.Data.kind != "String":
		return noResult, nil
	case c.Data.kind == "Number" && c.Data.text != "":
		return numberText(trim(string(c.Data.text)))
	}
	return string(c.Data.text), nil
}
