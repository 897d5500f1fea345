package format

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
)

// Reader gives the rows below the header of the one table that has it.
type Reader struct {
	// Header is not complete if the file has none. It is then the row that came closest.
	Header Header
	// Unused counts the other sheets or files. It is final at the end of the rows.
	Unused int

	file      *meteredFile
	judge     Judge
	table     table
	nextTable func() (table, error, bool)
	stop      func()
	tally     tally
}

// Open reads up to the header.
func Open(path string, judge Judge) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{file: &meteredFile{file: file}, judge: judge}
	r.nextTable, r.stop = iter.Pull2(tablesIn(r.file, judge))
	if r.table, r.Header, err = r.seek(); err != nil {
		_ = r.Close()
		return nil, err
	}
	return r, nil
}

// seek goes on to the next table with a complete header.
func (r *Reader) seek() (table, Header, error) {
	var best Header
	for ; r.Unused < maxTables; r.Unused++ {
		t, err, more := r.nextTable()
		if err != nil || !more {
			return t, best, err
		}
		h, err := t.findHeader(r.judge)
		if err != nil || h.Complete {
			return t, h, err
		}
		if h.beats(best) {
			best = h
		}
	}
	return table{}, best, errManyTables
}

// Next returns the next row of data, or [io.EOF]. Any other error condemns the whole file.
func (r *Reader) Next() (Record, error) {
	for {
		record, err := r.table.next()
		if errors.Is(err, io.EOF) {
			return record, r.finish()
		}
		if err != nil {
			return record, err
		}
		// Pages repeat the header, and so do files that were joined end to end.
		if slices.Equal(record.Cells, r.Header.Cells) {
			continue
		}
		isData, err := r.tally.add(record)
		if isData && record.Fault == nil && r.table.positional {
			record.Fault = r.checkShape(record.Cells)
		}
		if isData || err != nil {
			return record, err
		}
	}
}

func (r *Reader) checkShape(cells []string) error {
	headings := r.Header.Cells
	least := width(headings)
	if r.Header.Underlined && headings[0] == "" { // A row between borders must reach the second.
		least = len(headings)
	}
	if len(cells) < least || width(cells) > len(headings) {
		return fmt.Errorf("the header has %d cells and this row has %d", len(headings), len(cells))
	}
	return nil
}

func (r *Reader) finish() error {
	_, other, err := r.seek()
	switch {
	case err != nil:
		return err
	case other.Complete:
		return errors.New("more than one sheet, table or packed file has these columns: keep one, or import each as a file of its own")
	}
	return io.EOF
}

// Kind says what the file turned out to be: "text with semicolons".
func (r *Reader) Kind() string { return r.table.kind }

// BytesRead tells how far into the file the reader is.
func (r *Reader) BytesRead() int64 { return r.file.read }

// Close closes the file.
func (r *Reader) Close() error {
	r.stop()
	return r.file.file.Close()
}
