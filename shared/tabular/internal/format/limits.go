package format

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// MaxTitleRows is how many first rows of a table may hold its header.
const MaxTitleRows = 50

// What a file may hold. Text may have any number of rows.
const (
	maxRow         = 64 << 10 // Bytes of text in a row.
	maxTables      = 250      // Sheets, tables of a page, or files of an archive.
	maxExpansion   = 200      // Times that compressed content may grow, past its first MiB.
	maxWorkbook    = 128 << 20
	maxSharedTexts = 48 << 20 // A workbook keeps its texts in one list, which must be held in memory.
	maxElement     = 1 << 20  // Bytes of markup in a row or a text, and in a zip directory.
	maxStyles      = 16 << 20
	maxDepth       = 100 // Of XML elements: the decoder remembers every open one.
	maxColumns     = 16384
	maxMerges      = 500_000 // Ranges of merged cells in a sheet.
	maxOpenMerges  = 1000    // Those of them that cross one row.
)

var (
	errExpansion = fmt.Errorf("the file grows more than %d times when unpacked: unpack it first if that is right", maxExpansion)
	errTooBig    = errors.New("the workbook is too large (128 MiB in all, 48 MiB of distinct text, 1 MiB of XML in a row): save it as CSV")
	errDirectory = errors.New("the archive's list of files is longer than 1 MiB: unpack it first")
	errWide      = fmt.Errorf("a row has more than %d columns", maxColumns)
	errMerges    = fmt.Errorf("a sheet has more than %d ranges of merged cells, or %d in one row: unmerge them", maxMerges, maxOpenMerges)

	errManyTables = fmt.Errorf("the file has more than %d sheets, tables or packed files: keep the one to import", maxTables)
)

func errLongRow(line int) error {
	return fmt.Errorf("line %d: the row is longer than 64 KiB, or a quotation mark is never closed", line)
}

// damaged leaves the cause out, unless it is a limit: a decoder's message can quote the content.
func damaged(err error) error {
	for _, limit := range []error{errExpansion, errTooBig, errDirectory, errWide, errMerges, errLocked} {
		if errors.Is(err, limit) {
			return limit
		}
	}
	return errors.New("the file is damaged or cut short")
}

// meteredFile counts the bytes read from a file, and those that they were unpacked into.
type meteredFile struct {
	file           *os.File
	read, unpacked int64
	stop           int64 // If not 0, ReadAt refuses to go past this count.
}

func (f *meteredFile) Read(p []byte) (int, error) {
	n, err := f.file.Read(p)
	f.read += int64(n)
	return n, err
}

func (f *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	if f.stop > 0 && f.read > f.stop {
		return 0, errDirectory
	}
	n, err := f.file.ReadAt(p, offset)
	f.read += int64(n)
	return n, err
}

// expansion stops compressed content that grows as no real table does.
type expansion struct {
	unpacked io.Reader
	file     *meteredFile
}

func (e expansion) Read(p []byte) (int, error) {
	n, err := e.unpacked.Read(p)
	if e.file.unpacked += int64(n); e.file.unpacked > 1<<20+maxExpansion*e.file.read {
		return 0, errExpansion
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

// allowance fails once left bytes are read. Its owner tops it up after each element.
type allowance struct {
	from io.Reader
	left int
}

func (a *allowance) Read(p []byte) (int, error) {
	if a.left <= 0 {
		return 0, errTooBig
	}
	n, err := a.from.Read(p)
	a.left -= n
	return n, err
}
