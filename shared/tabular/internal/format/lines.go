package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
)

// lines reads text line by line, as UTF-8.
type lines struct {
	scanner *bufio.Scanner
	decoder decoder
	number  int
	unended bool // The last line had no line break.
}

func newLines(text io.Reader) *lines {
	l := &lines{scanner: bufio.NewScanner(text)}
	l.scanner.Buffer(make([]byte, maxRow+len("\r\n")), 0)
	l.scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line := scanLine(data, atEOF)
		if advance > 0 {
			l.unended = advance == len(line)
		}
		return advance, line, nil
	})
	return l
}

// scanLine ends a line at LF, CRLF or CR.
func scanLine(data []byte, atEOF bool) (int, []byte) {
	advance, line, _ := bufio.ScanLines(data, atEOF)
	if advance == 0 {
		line = bytes.TrimSuffix(data, []byte("\r")) // Its LF may be in the next read.
	}
	if end := bytes.IndexByte(line, '\r'); end >= 0 {
		return end + 1, line[:end]
	}
	if advance == 0 {
		return 0, nil
	}
	return advance, line
}

func (l *lines) read() (string, error) {
	more := l.scanner.Scan()
	switch err := l.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return "", errLongRow(l.number + 1)
	case err != nil:
		return "", err
	case !more:
		return "", io.EOF
	}
	l.number++
	return l.decoder.decode(l.scanner.Text(), l.number)
}

type decoder struct {
	sawUTF8 bool
	notUTF8 int // The first line that is not.
}

// decode tells UTF-8 from Windows-1252 line by line, because the first accent may come after a
// million rows. A file that shows both is damaged, and either reading would garble it.
func (d *decoder) decode(line string, number int) (string, error) {
	if utf8.ValidString(line) {
		d.sawUTF8 = d.sawUTF8 || utf8.RuneCountInString(line) < len(line)
		line = strings.TrimPrefix(line, "\ufeff")
	} else {
		// By chance, a pair of Windows-1252 characters can be valid UTF-8, but hardly most of them.
		valid := strings.ToValidUTF8(line, "")
		d.sawUTF8 = d.sawUTF8 || len(valid)-utf8.RuneCountInString(valid) >= len(line)-len(valid)
		d.notUTF8 = cmp.Or(d.notUTF8, number)
		line, _ = charmap.Windows1252.NewDecoder().String(line) // It maps every byte.
	}
	if d.sawUTF8 && d.notUTF8 > 0 {
		return "", fmt.Errorf("line %d: a byte is not UTF-8, though other text in the file is: save it all in one encoding", d.notUTF8)
	}
	return line, nil
}

// fromUTF16 decodes text that has UTF-16's mark, or its zeros. Other text passes as it is.
func fromUTF16(content io.Reader) io.Reader {
	buffered := bufio.NewReader(content)
	start, _ := buffered.Peek(2) // A failure shows again at the next read.
	switch {
	case len(start) < 2:
	case string(start) == "\xff\xfe", start[1] == 0:
		return utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder().Reader(buffered)
	case string(start) == "\xfe\xff", start[0] == 0:
		return utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}
