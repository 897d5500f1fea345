package consent

import (
	"errors"
	"slices"
	"strings"

	"pregresso/shared/rome"
)

// ErrCounterOnly refuses an online revocation of what a parent or a guardian decided.
var ErrCounterOnly = errors.New("this opposition can be revoked only at a counter")

// age reports whether the person is under 18, and whether anything says so. Without the registry's
// date the fiscal code is read, which cannot tell a child from someone a century older.
func (f File) age() (minor, known bool) {
	birth := f.Person.BirthDate
	if birth.IsZero() {
		birth = f.Person.ID.LatestBirth(rome.DateOf(f.Calendar.Now))
	}
	return !birth.IsZero() && f.Calendar.Now.Before(comesOfAge(birth).Start()), !birth.IsZero()
}

// Minor reports whether the person is under 18, as far as their record or their code says.
func (f File) Minor() bool {
	minor, _ := f.age()
	return minor
}

// Confirmable reports whether the standing opposition could be revoked online. A parent or guardian who
// repeats it at a counter then makes it their own, with a new decision and a new receipt.
func (f File) Confirmable() bool { return f.Standing().Value == Opposed && !f.RevokedOnlyAtCounter() }

// RevokedOnlyAtCounter reports whether the standing opposition is a guardian's, or a parent's for
// someone who may still be a minor. Whoever holds a ward's card can sign in as them, so only an
// operator who sees the papers may end it.
func (f File) RevokedOnlyAtCounter() bool {
	minor, known := f.age()
	protects := func(d Decision) bool {
		return d.Value == Opposed && (d.Role == RoleGuardian || d.Role == RoleParent && (minor || !known))
	}
	// Two histories that were joined can each end in an opposition, and one revocation would end both.
	for i, d := range f.History {
		supersedes := func(later Decision) bool {
			return later.PersonID == d.PersonID || slices.Contains(strings.Fields(later.Supersedes), string(d.PersonID))
		}
		if protects(d) && !slices.ContainsFunc(f.History[:i], supersedes) {
			return true
		}
	}
	return protects(f.Standing())
}
