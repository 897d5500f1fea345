// Package tabular reads tables as registries and offices really export them. It has the rules for
// headings and values; the formats of files are in internal/format, which says why we read some
// of them ourselves. It streams, and its errors never quote a cell.
package tabular

import (
	"cmp"
	"errors"
	"io"
	"time"

	"pregresso/shared/rome"
	"pregresso/shared/tabular/internal/format"
)

// Reader gives the rows below a table's header.
type Reader struct {
	records *format.Reader
	header  header
	row     Row
}

// Options is what a file cannot say of itself.
type Options struct {
	RegionCodes RegionCodes
	// Today is the last day on which anyone can have been born or died. By default, this machine's.
	Today rome.Date
}

// Open finds the header that names the columns. The file's kind is told by its content.
func Open(path string, columns []Column) (*Reader, error) { return Options{}.Open(path, columns) }

// Open is [Open] with options.
func (o Options) Open(path string, columns []Column) (*Reader, error) {
	records, err := format.Open(path, func(cells []string, underlined bool) (int, bool) {
		h := readHeader(format.Header{Cells: cells, Underlined: underlined}, columns)
		return len(h.found), h.complete()
	})
	if err != nil {
		return nil, err
	}
	r := &Reader{records: records, header: readHeader(records.Header, columns)}
	if err := r.header.err(); err != nil {
		_ = records.Close()
		return nil, err
	}
	o.Today = cmp.Or(o.Today, rome.DateOf(time.Now()))
	r.row = Row{header: &r.header, options: o, seen: newEvidence()}
	return r, nil
}

// Next returns the next row that is not empty, valid until the next call, or [io.EOF]. Any other
// error condemns the whole file, the rows already read included.
func (r *Reader) Next() (*Row, error) {
	record, err := r.records.Next()
	if errors.Is(err, io.EOF) {
		return nil, cmp.Or(r.row.seen.verdict(), io.EOF)
	}
	if err != nil {
		return nil, err
	}
	r.row.Line, r.row.Cells, r.row.Faults, r.row.misshapen = record.Line, record.Cells, nil, false
	r.row.Fail("", record.Fault)
	r.row.misshapen = record.Fault != nil
	return &r.row, nil
}

// Has reports whether the file has the column.
func (r *Reader) Has(column string) bool { return len(r.header.places(column)) > 0 }

// Header is the header as the file spells it.
func (r *Reader) Header() []string { return r.header.Cells }

// Ignored lists the headings that name no column.
func (r *Reader) Ignored() []string { return r.header.ignored }

// BytesRead tells how far into the file the reader is.
func (r *Reader) BytesRead() int64 { return r.records.BytesRead() }

// Close closes the file.
func (r *Reader) Close() error { return r.records.Close() }
