// Package patient reads the identifiers that health systems put on documents. Only a fiscal code
// or an STP code can carry an opposition, so any other kind is an error that names the kind.
package patient

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"pregresso/shared/ident"
)

const (
	nationalBranch  = "2.16.840.1.113883.2.9.4.3"
	fiscalAuthority = nationalBranch + ".2"
)

const (
	eni   = "ENI codes"
	team  = "TEAM identifiers (European health cards)"
	ana   = "ANA identifiers"
	local = "local identifiers, such as a region's or a hospital's number,"
	test  = "public test codes"
)

var (
	qualifiedForm = regexp.MustCompile(`^([^^&]*)\^\^\^&([0-9.]+)&ISO$`)
	// stpAuthority is the national one, or any under the branch of the regions.
	stpAuthority = regexp.MustCompile(`^2\.16\.840\.1\.113883\.2\.9\.(4\.3\.17|2(\.[0-9]+)+)$`)

	kindByAuthority = map[string]string{
		nationalBranch + ".3": team, nationalBranch + ".7": team, nationalBranch + ".15": ana, nationalBranch + ".18": eni,
	}
	// These forms only word an error, once a code has proved to be no fiscal code and no STP code.
	teamForm    = regexp.MustCompile(`^(?i)[A-Z]{2,3}\.\w+$|^80[0-9]{18}$`)
	anaForm     = regexp.MustCompile(`^ANA[0-9]`)
	mistypeForm = regexp.MustCompile(`^([A-Z]{3}[A-Z0]{3}.{6,14}|[0-9O]{11}|STP.*|)$`)
)

func cannotOppose(kind string) error {
	return fmt.Errorf("%s cannot carry an opposition: give the patient's fiscal code or STP code", kind)
}

// Parse reads a bare code.
func Parse(code string) (ident.ID, error) {
	id, err := ident.ParseID(code)
	if err == nil {
		return id, nil
	}
	switch clean := ident.Clean(code); {
	case errors.Is(err, ident.ErrENI):
		return "", cannotOppose(eni)
	case clean == "PROVAX00X00X000Y", clean == "PRVSST76A10G942K":
		return "", cannotOppose(test)
	case strings.Contains(code, "^"):
		return "", errors.New("give the code alone, without ^^^ and an OID")
	case teamForm.MatchString(strings.TrimSpace(code)):
		return "", cannotOppose(team)
	case anaForm.MatchString(clean):
		return "", cannotOppose(ana)
	case mistypeForm.MatchString(clean):
		return "", err
	}
	return "", cannotOppose(local)
}

// ParseQualified reads a code with the OID of its issuer, as ID^^^&OID&ISO.
func ParseQualified(value string) (ident.ID, error) {
	parts := qualifiedForm.FindStringSubmatch(value)
	if parts == nil {
		return "", errors.New("the patient identifier must have the form ID^^^&OID&ISO")
	}
	code, authority := parts[1], parts[2]
	if kind, other := kindByAuthority[authority]; other {
		return "", cannotOppose(kind)
	}
	id, err := Parse(code)
	switch {
	case err != nil && strings.HasPrefix(authority, nationalBranch+"."), errors.Is(err, ident.ErrSTPLength):
		return "", err
	case id.IsSTP() && !stpAuthority.MatchString(authority):
		return "", errors.New("the OID of an STP code must be " + nationalBranch + ".17 or a regional one")
	case !id.IsSTP() && authority != fiscalAuthority:
		// A hospital's own number can look like a provisional fiscal code.
		return "", fmt.Errorf("%w (the OID of a fiscal code is %s)", cannotOppose(local), fiscalAuthority)
	}
	return id, nil
}
