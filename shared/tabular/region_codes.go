package tabular

import (
	"fmt"
	"regexp"
	"strings"

	"pregresso/shared/ident"
)

// RegionCodes says which numbers a file gives the regions. If it is empty, the file must show it.
type RegionCodes string

// The two systems. They share 1, 10 and 20, once a spreadsheet has dropped a health code's zeros.
const (
	HealthCodes RegionCodes = "health" // 010 to 200, and 001 for SASN.
	ISTATCodes  RegionCodes = "istat"  // 1 to 20.
)

// meaning is the regions that a name or a number can stand for.
type meaning struct {
	isNumber             bool
	codes                RegionCodes
	named, health, istat []ident.Region
}

var codeAndName = regexp.MustCompile(`^(\d+)[ \-–_:]+(\pL.*)$|^(\pL.*?) *\((\d+)\)$`)

// meanings gives one, or two for a cell such as "030 - Lombardia". A column repeats a few texts
// millions of times, so it remembers them.
func (c *regionColumn) meanings(heading, text string, codes RegionCodes) []meaning {
	if said, found := c.known[[2]string{heading, text}]; found {
		return said
	}
	if strings.Contains(strings.ToUpper(heading), "ISTAT") {
		codes = ISTATCodes
	}
	said := []meaning{meaningOf(text, codes)}
	if parts := codeAndName.FindStringSubmatch(text); parts != nil {
		said = []meaning{meaningOf(parts[1]+parts[4], codes), meaningOf(parts[2]+parts[3], codes)}
	}
	if len(c.known) < 1000 {
		c.known[[2]string{heading, strings.Clone(text)}] = said
	}
	return said
}

func meaningOf(text string, codes RegionCodes) meaning {
	regions, number := ident.RegionsCalled(text), ident.Fold(text)
	if !isNumber(number) {
		return meaning{named: regions}
	}
	m := meaning{isNumber: true, codes: codes}
	if codes != ISTATCodes {
		m.health = regions
	}
	// Written in full, 010 is a health code.
	if codes != HealthCodes && (len(number) < 3 || regions == nil) {
		m.istat = ident.ISTATRegions(smallNumber(number))
	}
	// ISTAT gives the two provinces no number as regions, so its files borrow their health codes.
	if codes == ISTATCodes && len(regions) == 1 && strings.HasPrefix(string(regions[0]), "04") {
		m.istat = regions
	}
	return m
}

// regionColumn is what a column's numbers have shown of their system.
type regionColumn struct {
	padded                bool // It has 001, 010 or 020 with no name beside it.
	health, istat, either Guess
	taken                 map[ident.Region]bool // What those that could be either were taken for.
	known                 map[[2]string][]meaning
}

func (e *evidence) regionColumn(column string) *regionColumn {
	if e.regions[column] == nil {
		e.regions[column] = &regionColumn{taken: map[ident.Region]bool{}, known: map[[2]string][]meaning{}}
	}
	return e.regions[column]
}

func (c *regionColumn) doubt() string {
	var taken, others []string
	for _, number := range []int{1, 10, 20} {
		if region := ident.Region(fmt.Sprintf("%03d", number)); c.taken[region] {
			taken = append(taken, fmt.Sprintf("%d as %s", number, region.Name()))
			others = append(others, fmt.Sprintf("%d is %s", number, ident.ISTATRegions(number)[0].Name()))
		}
	}
	return fmt.Sprintf("read as health codes that lost a zero (%s), but ISTAT's numbers differ (%s): for those, add --region-codes istat",
		strings.Join(taken, ", "), strings.Join(others, ", "))
}
