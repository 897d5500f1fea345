package tabular

import (
	"fmt"
	"slices"
)

// Fault is what is wrong with a row. It quotes no cell.
type Fault struct {
	Line   int
	Column string // Empty when the whole row is at fault.
	Cause  string
}

func (f Fault) String() string {
	if f.Column == "" {
		return fmt.Sprintf("line %d: %s", f.Line, f.Cause)
	}
	return fmt.Sprintf("line %d, column %s: %s", f.Line, f.Column, f.Cause)
}

// Row is one record. Its methods take a [Column]'s name. For a bad cell they note a fault and
// return the zero value, so a parser reads every column without checking errors.
type Row struct {
	Line   int
	Cells  []string
	Faults []Fault

	header    *header
	misshapen bool
	options   Options
	seen      *evidence
}

// Fail notes a fault, unless err is nil or the column already has one.
func (r *Row) Fail(column string, err error) {
	if err == nil || r.misshapen || slices.ContainsFunc(r.Faults, func(f Fault) bool { return f.Column == column }) {
		return
	}
	r.Faults = append(r.Faults, Fault{r.Line, column, err.Error()})
}

// Guess notes that a cell was read in a way that the administrator should check. What is said must
// not quote the cell.
func (r *Row) Guess(column, what string) {
	key := [2]string{column, what}
	if r.seen.guesses[key] == nil {
		r.seen.guesses[key] = &Guess{Column: column, What: what}
	}
	r.seen.guesses[key].add(r.Line)
}
