package tabular

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// Reading is what was understood of a file, so that a wrong reading is plain to see.
type Reading struct {
	Kind       string // "text with semicolons".
	HeaderLine int
	Columns    []Match
	Unused     int // Other sheets or packed files, which lack the header.
	Guesses    []Guess
}

// Match is a heading, and the column that it was taken for.
type Match struct{ Heading, Column string }

// Guess is a way in which some cells of a column were read.
type Guess struct {
	Column, What    string
	Rows, FirstLine int
}

func (g *Guess) add(line int) {
	if g.Rows++; g.Rows == 1 {
		g.FirstLine = line
	}
}

func (g Guess) String() string {
	if g.Rows == 1 {
		return fmt.Sprintf("%s, line %d: %s", g.Column, g.FirstLine, g.What)
	}
	return fmt.Sprintf("%s, %d rows from line %d: %s", g.Column, g.Rows, g.FirstLine, g.What)
}

// Reading is complete once the last row has been read.
func (r *Reader) Reading() Reading {
	reading := Reading{Kind: r.records.Kind(), HeaderLine: r.header.Line, Unused: r.records.Unused,
		Guesses: slices.Concat(r.header.doubts, r.row.seen.allGuesses())}
	for place, name := range r.header.names {
		if name != "" {
			reading.Columns = append(reading.Columns, Match{r.header.Cells[place], name})
		}
	}
	return reading
}

func (r Reading) String() string {
	if r.Kind == "" {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "The file is %s, with its header on line %d:\n", r.Kind, r.HeaderLine)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, match := range r.Columns {
		fmt.Fprintf(table, "  %.40q\tis %s\n", match.Heading, match.Column)
	}
	_ = table.Flush() // A Builder never fails.
	if r.Unused > 0 {
		fmt.Fprintf(&text, "Other sheets, tables or packed files, not used since they lack this header: %d.\n", r.Unused)
	}
	if len(r.Guesses) > 0 {
		text.WriteString("Guesses and doubts:\n")
	}
	for _, guess := range r.Guesses {
		fmt.Fprintf(&text, "  %s\n", guess)
	}
	return text.String()
}
