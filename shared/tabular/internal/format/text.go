package format

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// delimited is text whose cells are set apart by a mark, and may be quoted.
type delimited struct {
	lines     *lines
	delimiter string
	cells     []string
}

var errOpenQuote = errors.New("a quotation mark is never closed")

func (d *delimited) next() (Record, error) {
	line, err := d.lines.read()
	if err != nil {
		return Record{}, err
	}
	first, size := d.lines.number, len(line)
	d.cells, err = splitLine(d.cells[:0], line, d.delimiter, func() (string, error) {
		line, err := d.lines.read()
		if size += len(line) + 1; size > maxRow {
			return "", errLongRow(first)
		}
		return line, err
	})
	switch {
	case errors.Is(err, errOpenQuote):
		err = fmt.Errorf("line %d: %w", first, err)
	case len(d.cells) == 1: // Perhaps a row that was quoted whole.
		d.cells = splitCell(d.cells[0], d.delimiter)
	}
	return Record{Line: first, Cells: d.cells}, err
}

// splitLine appends a row's cells. It asks for more lines while a quotation is open.
func splitLine(cells []string, rest, delimiter string, more func() (string, error)) (_ []string, err error) {
	for goesOn := true; goesOn; {
		var quoted, plain string
		if inside, opens := strings.CutPrefix(strings.TrimLeft(rest, " "), `"`); opens {
			if quoted, rest, err = readQuoted(inside, more); err != nil {
				return nil, err
			}
		}
		plain, rest, goesOn = strings.Cut(rest, delimiter)
		if quoted != "" {
			// Two stray marks would otherwise hide the rows between them.
			if strings.Contains(quoted, "\n") && trim(plain) != "" {
				return nil, errOpenQuote
			}
			plain = quoted + plain
		}
		cells = append(cells, trim(plain))
	}
	return cells, nil
}

// readQuoted reads on to the closing quotation mark, and returns what is left of that line.
func readQuoted(rest string, more func() (string, error)) (string, string, error) {
	var cell strings.Builder
	for {
		part, after, found := strings.Cut(rest, `"`)
		cell.WriteString(part)
		if found {
			var doubled bool
			if rest, doubled = strings.CutPrefix(after, `"`); !doubled {
				return cell.String(), rest, nil
			}
			cell.WriteByte('"')
			continue
		}
		line, err := more()
		if errors.Is(err, io.EOF) {
			err = errOpenQuote
		}
		if err != nil {
			return "", "", err
		}
		rest = "\n" + line
	}
}

// trim drops blanks and invisible characters at both ends, and the Ctrl-Z that ends old files.
func trim(cell string) string {
	if cell == "" || isGraphic(cell[0]) && isGraphic(cell[len(cell)-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '\x1a' })
}

func isGraphic(c byte) bool { return c > ' ' && c <= '~' }
