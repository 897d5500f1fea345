package citizen

import "pregresso/shared/consent"

// situation is what stands for the person signed in.
type situation struct {
	Standing consent.Decision
	// Minor makes a page speak to the parent.
	Minor bool
}

// Opposed reports whether an opposition stands.
func (s situation) Opposed() bool { return s.Standing.Value == consent.Opposed }

// Effect is the key of what a decision means for the documents.
func (s situation) Effect(value consent.Value) string {
	switch {
	case s.Minor && value == consent.Opposed:
		return "minor.effect_opposed"
	case s.Minor:
		return "minor.effect_loaded"
	case value == consent.Opposed:
		return "effect.opposed"
	}
	return "effect.loaded"
}
