package ident

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Region is the three-digit code of one of the 22 recipients of notifications.
type Region string

// SASN assists seafarers and air crew, wherever they live.
const SASN Region = "001"

// Regions lists all 22, north to south, with SASN last.
func Regions() []Region {
	all := make([]Region, len(regionNames))
	for i, region := range regionNames {
		all[i] = region.code
	}
	return all
}

// Name is the region's Italian name.
func (r Region) Name() string {
	for _, region := range regionNames {
		if region.code == r {
			return region.names[0]
		}
	}
	return string(r)
}

// ParseRegion reads a region's code, with or without its leading zeros, or its name.
func ParseRegion(input string) (Region, error) {
	if region, ok := regionBySpelling[input]; ok {
		return region, nil
	}
	if Clean(input) == "" {
		return "", ErrRegionMissing
	}
	if regions := RegionsCalled(input); len(regions) == 1 {
		return regions[0], nil
	}
	return "", ErrRegionUnknown
}

// RegionsCalled is [ParseRegion] for a name that may stand for two: Trentino-Alto Adige.
func RegionsCalled(input string) []Region {
	folded := Fold(input)
	if region, ok := regionBySpelling[folded]; ok {
		return []Region{region}
	}
	name := titles.ReplaceAllString(folded, "")
	if region, ok := regionBySpelling[name]; ok && !allDigits(name) {
		return []Region{region}
	}
	if bothProvinces.MatchString(name) {
		return []Region{bolzano, trento}
	}
	return nil
}

// ISTATRegions reads the statistics institute's number for a region. Its 4 is both autonomous
// provinces, which it numbers 21 and 22 as provinces.
func ISTATRegions(number int) []Region {
	switch {
	case number == 4:
		return []Region{bolzano, trento}
	case number == 21:
		return []Region{bolzano}
	case number == 22:
		return []Region{trento}
	case number < 1 || number > 20:
		return nil
	}
	return []Region{Region(fmt.Sprintf("%02d0", number))}
}

// Fold reduces a name to its letters and digits, in upper case and without accents, for comparing.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, norm.NFD.String(Clean(name)))
}
