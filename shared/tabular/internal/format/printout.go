package format

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// printout is a table as a database client prints it: a row a line, under a rule.
type printout struct {
	layout
	lines    *lines
	previous int  // The length of the line before.
	boxed    bool // The last rule had a corner or a joint at its left, so another must close the table.
	lastRow  int  // The line of the last row, if no rule has come since.
}

func (p *printout) next() (Record, error) {
	line, err := p.lines.read()
	if errors.Is(err, io.EOF) && p.boxed && p.lastRow > 0 {
		err = fmt.Errorf("line %d: the table is cut off before its bottom border: export the file again", p.lastRow)
	}
	if err != nil {
		return Record{}, err
	}
	line = strings.TrimLeft(line, "\f") // A new page.
	record := Record{Line: p.lines.number}
	if plain := trim(line); plain == "" || isRule(plain) || isRemark(plain) {
		if isRule(plain) {
			first, _ := utf8.DecodeRuneInString(plain)
			p.boxed, p.lastRow = strings.ContainsRune("+├╟╞╠", first), 0
		}
		record.Cells = []string{plain}
		return record, nil
	}
	// A client ends every line, and what is left of a date or a code can look whole.
	length := utf8.RuneCountInString(trim(line))
	if p.lines.unended && length < p.previous {
		return record, fmt.Errorf("line %d: the last row is cut off: export the file again", record.Line)
	}
	p.previous, p.lastRow = length, record.Line

	switch p.delimiter {
	case "":
		record.Cells, record.Fault = cutAt(p.starts, line)
	case "|", "│", "║": // Nothing is quoted between these.
		record.Cells = strings.Split(strings.ReplaceAll(line, "║", p.delimiter), p.delimiter)
		for i, cell := range record.Cells {
			record.Cells[i] = trim(cell)
		}
	default:
		record.Cells, record.Fault = splitLine(nil, line, p.delimiter, func() (string, error) { return "", io.EOF })
		if record.Fault != nil {
			record.Cells = []string{line}
		}
	}
	return record, nil
}

// cutAt cuts a line into columns of fixed width. Empty cells at its end may have been trimmed away.
func cutAt(starts []int, line string) (cells []string, fault error) {
	const tabWidth = 8
	var text []rune
	for _, c := range line {
		if c != '\t' {
			text = append(text, c)
			continue
		}
		text = append(text, []rune(strings.Repeat(" ", tabWidth-len(text)%tabWidth))...)
	}
	from := 0
	for _, start := range starts[1:] {
		if start <= len(text) && text[start-1] != ' ' {
			fault = errors.New("the row is not lined up with the rule under the header")
		}
		to := min(start, len(text))
		cells, from = append(cells, trim(string(text[from:to]))), to
	}
	return append(cells, trim(string(text[from:]))), fault
}
