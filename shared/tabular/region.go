package tabular

import (
	"errors"
	"slices"

	"pregresso/shared/ident"
)

// RegionHeadings are those under which files give a region's code, or its name, or both.
var RegionHeadings = []string{"Regione", "Codice regione", "Cod. regione", "Cod. reg.", "Region code",
	"Denominazione regione", "Descrizione regione", "Desc. regione", "Des. regione", "Den. regione", "Den. reg.", "Nome regione", "Region name",
	"Codice ISTAT regione", "Cod. ISTAT regione", "Codice regione ISTAT", "Cod. regione ISTAT", "Regione ISTAT"}

var (
	errISTAT      = errors.New("no region has this health code: if the file has ISTAT's numbers, add --region-codes istat")
	errNotISTAT   = errors.New("no region has this ISTAT number: if the file has health codes, such as 030, add --region-codes health")
	errTwoRegions = errors.New("no region is named by Trentino-Alto Adige alone, or by ISTAT's 4: write Bolzano (041) or Trento (042)")
	errDisagree   = errors.New("the region's code and name disagree")
)

// Region reads a region's code or name. Where a row has both, they must agree. An empty cell is a fault.
func (r *Row) Region(column string) ident.Region {
	seen := r.seen.regionColumn(column)
	said := make([]meaning, 0, 2)
	for _, place := range r.header.places(column) {
		if text := r.number(column, r.optional(column, place)); text != "" {
			said = append(said, seen.meanings(r.header.Cells[place], text, r.options.RegionCodes)...)
		}
	}
	region, err := r.settle(column, seen, said)
	r.Fail(column, err)
	return region
}

// settle finds the one region that all the meanings allow, as a health code if it can.
func (r *Row) settle(column string, seen *regionColumn, said []meaning) (ident.Region, error) {
	if len(said) == 0 {
		return "", ident.ErrRegionMissing
	}
	number, named, err := combine(said)
	if err != nil {
		return "", err
	}
	switch health, istat := agreed(number.health, named), agreed(number.istat, named); {
	case !number.isNumber && len(named) > 0:
		return single(named)
	case !number.isNumber:
		return "", ident.ErrRegionUnknown
	case len(health) > 0 && len(istat) > 0:
		seen.either.add(r.Line)
		seen.taken[health[0]] = true
		return health[0], nil
	case len(health) > 0:
		seen.health.add(r.Line)
		// ISTAT's numbers may have been padded to three digits.
		seen.padded = seen.padded || named == nil && health[0] <= "020"
		return health[0], nil
	case len(istat) > 0 && (number.codes == ISTATCodes || named != nil):
		if number.codes == "" {
			seen.istat.add(r.Line)
			r.Guess(column, "the numbers were read as ISTAT's, as the names beside them show")
		}
		return single(istat)
	case len(istat) > 0:
		seen.istat.add(r.Line)
		return "", errISTAT
	case number.health != nil || number.istat != nil:
		return "", errDisagree
	case number.codes == ISTATCodes:
		return "", errNotISTAT
	}
	return "", ident.ErrRegionUnknown
}

// combine leaves one number, and the regions that everything else allows. A name that we do not
// know allows any: the code beside it decides.
func combine(said []meaning) (number meaning, named []ident.Region, err error) {
	for _, m := range said {
		allowed := m.named
		switch {
		case m.isNumber && !number.isNumber:
			number = m
		case m.isNumber:
			if allowed = slices.Concat(m.health, m.istat); allowed == nil {
				return number, nil, errDisagree
			}
		}
		if allowed != nil {
			if named = agreed(allowed, named); len(named) == 0 {
				return number, nil, errDisagree
			}
		}
	}
	return number, named, nil
}

// agreed is the regions that are also among the others, if there are any others.
func agreed(regions, others []ident.Region) []ident.Region {
	if others == nil {
		return regions
	}
	return slices.DeleteFunc(slices.Clone(regions), func(region ident.Region) bool { return !slices.Contains(others, region) })
}

func single(regions []ident.Region) (ident.Region, error) {
	if len(regions) > 1 {
		return "", errTwoRegions
	}
	return regions[0], nil
}
