package tabular

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}([., ']\d{3})+$`)
	decimal   = regexp.MustCompile(`^\d{1,15}([.,]\d*)?([eE][+-]?\d{1,3})?$`)
)

// Whole reads a count, however a spreadsheet formats it: 1500, 1.500, 1500,00 or 1.5E+03. It
// reports false for anything else, and leaves the fault to its caller, who knows the range.
func (r *Row) Whole(column string) (int, bool) {
	text := norm.NFKC.String(r.Text(column))
	if thousands.MatchString(text) {
		if text = strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(text); strings.HasSuffix(text, "000") {
			r.Guess(column, "three zeros after a point or a comma were read as thousands")
		}
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return int(number), err == nil && decimal.MatchString(text) && number < 1e15 && number == float64(int(number))
}
