package format

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
)

var delimiters = []struct{ mark, name string }{
	{",", "commas"}, {";", "semicolons"}, {"\t", "tabs"}, {"|", "bars"}, {"│", "borders"}, {"║", "borders"},
}

var (
	spacedRule = regexp.MustCompile(`^ *[-=─]+( +[-=─]+)+ *$`)
	ruleRun    = regexp.MustCompile(`[-=]+`)
)

// layout is a way of cutting text into cells.
type layout struct {
	name       string
	delimiter  string
	starts     []int // With no delimiter: where each column begins, in characters.
	underlined map[int]bool
	printed    bool // By a database client, which underlined the header.
}

// chooseLayout takes the layout under which the start of a text has the best header.
func chooseLayout(start []byte, judge Judge) (chosen layout, found bool) {
	candidates := layoutsFor(start)
	chosen = candidates[0]
	var best Header
	for _, candidate := range candidates {
		trial := candidate.read(bytes.NewReader(start))
		// A fault shows again when the text is read in earnest.
		if h, _ := trial.findHeader(judge); h.beats(best) {
			best, chosen = h, candidate
		}
	}
	chosen.printed = best.Underlined
	return chosen, best.Complete
}

// layoutsFor gives a layout for each delimiter, and one for each rule that shows the columns' widths.
func layoutsFor(start []byte) (layouts []layout) {
	underlined := map[int]bool{}
	for _, d := range delimiters {
		layouts = append(layouts, layout{name: "text with " + d.name, delimiter: d.mark, underlined: underlined})
	}
	text := newLines(bytes.NewReader(start))
	for range MaxTitleRows + 1 {
		line, err := text.read()
		if err != nil {
			break
		}
		underlined[text.number-1] = isRule(line)
		if spacedRule.MatchString(line) {
			var starts []int
			for _, run := range ruleRun.FindAllStringIndex(strings.ReplaceAll(line, "─", "-"), -1) {
				starts = append(starts, run[0])
			}
			// First, to win a tie with the tabs that SQL*Plus pads with.
			layouts = slices.Insert(layouts, 0, layout{name: "text lined up with spaces", starts: starts, underlined: underlined})
		}
	}
	return layouts
}

func (l layout) read(text io.Reader) table {
	t := table{kind: l.name, positional: true, underlined: l.underlined}
	if l.printed || l.delimiter == "" {
		t.source = &printout{lines: newLines(text), layout: l}
	} else {
		t.source = &delimited{lines: newLines(text), delimiter: l.delimiter}
	}
	return t
}
