// Package format finds the table in a file, and gives its rows as text. It knows containers and
// layouts, and nothing of what a cell means. It streams, and its errors never quote a cell.
//
// Archives, XML, HTML and encodings are read by libraries. The rest is ours, because:
//   - encoding/csv has no size limit, knows no bare CR, and either refuses a quotation mark inside
//     a name or lets an open one swallow the file.
//   - excelize's row iterator takes damaged XML for the end of the sheet, does not tell a number
//     from a text, and unpacks large sheets into the temporary folder.
//   - We know of no well-kept library that streams .ods or Excel's XML of 2003, or that reads the
//     output of database clients.
package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"iter"
)

// Record is a row of a table. Its cells are valid until the next is read.
type Record struct {
	Line  int
	Cells []string
	Fault error // The cells cannot be told apart, or are not as many as the headings.
}

// source gives the records of a text or a sheet, then [io.EOF].
type source interface {
	next() (Record, error)
}

// table is a text, or one sheet of several.
type table struct {
	source
	kind string // For people: "text with semicolons".
	// positional is for text, where a cell too few or too many shifts all that follow.
	positional bool
	underlined map[int]bool // The lines over a rule.
	merges     *merges      // Nil in text.
}

// tables gives a file's tables in turn. Each is valid until the next.
type tables = iter.Seq2[table, error]

func only(t table, err error) tables {
	return func(yield func(table, error) bool) { yield(t, err) }
}

// tablesIn tells the file's kind by its content.
func tablesIn(file *meteredFile, judge Judge) tables {
	content := bufio.NewReader(file)
	magic, err := content.Peek(4)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return only(table{}, err)
	case bytes.HasPrefix(magic, []byte("PK\x03\x04")), bytes.HasPrefix(magic, []byte("PK\x07\x08")):
		return tablesInArchive(file, judge)
	case bytes.HasPrefix(magic, []byte("\xd0\xcf\x11\xe0")):
		return only(table{}, errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx without a password, or as CSV"))
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		unpacked, err := gzip.NewReader(content)
		if err != nil {
			return only(table{}, damaged(err))
		}
		return tablesInText(expansion{unpacked, file}, judge)
	}
	return tablesInText(content, judge)
}

var (
	errEmpty   = errors.New("the file is empty")
	errUnknown = errors.New("the file is neither CSV (in UTF-8, UTF-16 or Windows-1252, packed or not) nor a workbook")
	errXML     = errors.New("this XML file is not a spreadsheet: export the table as CSV")
)

// tablesInText looks for markup only where there is no plain header, since a cell may hold anything.
func tablesInText(content io.Reader, judge Judge) tables {
	text := bufio.NewReaderSize(fromUTF16(content), 2*maxRow)
	start, err := text.Peek(text.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return only(table{}, err)
	}
	has := func(mark string) bool { return bytes.Contains(bytes.ToLower(start), []byte(mark)) }
	chosen, found := chooseLayout(start, judge)
	switch {
	case found:
	case len(bytes.TrimSpace(start)) == 0:
		return only(table{}, errEmpty)
	case bytes.IndexByte(start, 0) >= 0:
		return only(table{}, errUnknown)
	case has("urn:oasis:names:tc:opendocument"):
		return openDocumentTables(newPart(text))
	case has("<html"), has("<table") && !has("urn:schemas-microsoft-com:office:spreadsheet"):
		return htmlTables(text)
	case has("urn:schemas-microsoft-com:office:spreadsheet"):
		return excelXMLTables(newPart(text))
	case has("<?xml"):
		return only(table{}, errXML)
	}
	return only(chosen.read(text), nil)
}
