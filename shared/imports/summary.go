package imports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pregresso/shared/tabular"
)

// shownFaults is how many faults a report lists.
const shownFaults = 20

// Summary is what an import did, or would have done.
type Summary struct {
	Counts
	Rows     int64 // In the file, without the empty ones.
	Repeated int64 // Exact repeats of another row.
	Skipped  int64
	Faults   []tabular.Fault // The first few.
	Rejects  string          // The file of skipped rows, if there are any.
	Ignored  []string        // Headings that name no column.
	Grave    []Change
	Reading  tabular.Reading
	Note     string // Of rows that were combined.
	Shares   []Share
	DryRun   bool

	name, retired string
	sifted        int64 // Unchanged, and never staged.
}

// note counts a faulty row, and keeps the faults with the lowest lines.
func (s *Summary) note(faults []tabular.Fault) {
	s.Skipped++
	s.Faults = append(s.Faults, faults...)
	slices.SortStableFunc(s.Faults, func(a, b tabular.Fault) int { return cmp.Compare(a.Line, b.Line) })
	s.Faults = s.Faults[:min(len(s.Faults), shownFaults)]
}

func (s Summary) String() string {
	var text strings.Builder
	if s.DryRun {
		text.WriteString("Dry run: nothing was changed. This is what would happen.\n")
	}
	unchanged := s.Rows - s.Repeated - s.Skipped - s.Added - s.Changed
	fmt.Fprintf(&text, "Read %s of %s: %d added, %d changed, %d unchanged", count(s.Rows, "row"), s.name, s.Added, s.Changed, unchanged)
	if s.Repeated > 0 {
		fmt.Fprintf(&text, ", %d repeated", s.Repeated)
	}
	if s.Skipped > 0 {
		fmt.Fprintf(&text, ", %d skipped", s.Skipped)
	}
	text.WriteString(".\n")
	if s.retired != "" {
		fmt.Fprintf(&text, "Missing from the file, and now %s: %d.\n", s.retired, s.Retired)
	}
	if len(s.Grave) > 0 {
		text.WriteString("Changes to check:\n")
	}
	for _, change := range s.Grave {
		fmt.Fprintf(&text, "  %s\n", change)
	}
	text.WriteString(s.understood())
	writeShares(&text, s.name, s.Shares)
	if s.Skipped > 0 {
		fmt.Fprintf(&text, "The skipped rows are in %s:%s\n", s.Rejects, list(s.Faults))
	}
	return text.String()
}

// understood says how the file was read.
func (s Summary) understood() string {
	text := s.Reading.String()
	if len(s.Ignored) > 0 {
		text += fmt.Sprintf("Columns not used: %.40q.\n", s.Ignored)
	}
	if s.Note != "" {
		text += s.Note + "\n"
	}
	return text
}

// Refusal is the error of a file with faulty rows.
type Refusal struct {
	Rows   int64
	Faults []tabular.Fault // The first few.

	noneGood bool
}

func (r *Refusal) Error() string {
	text := count(r.Rows, "faulty row") + list(r.Faults)
	if r.noneGood {
		return text
	}
	return text + "\nCorrect the file, or add --skip-invalid to import the good rows and get the others in a file."
}

func list(faults []tabular.Fault) string {
	var text strings.Builder
	for _, fault := range faults {
		text.WriteString("\n  " + fault.String())
	}
	if len(faults) == shownFaults {
		fmt.Fprintf(&text, "\n  (only the first %d faults are listed)", shownFaults)
	}
	return text.String()
}

func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
