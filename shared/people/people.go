// Package people answers who has health cover and in which region, and checks sign-in details.
package people

import (
	"cmp"
	"context"
	"errors"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

var (
	// ErrNoMatch is the one answer to both wrong details and an unknown person.
	ErrNoMatch = errors.New("the details match no record")
	// ErrUnavailable means that a live registry gave no usable answer. It never means "no cover".
	ErrUnavailable = errors.New("the people registry is unavailable")
)

// Person is the registry's record.
type Person struct {
	ID            ident.ID
	PreviousIDs   []ident.ID   // Sorted.
	Region        ident.Region // The last one known, when no longer assisted.
	Assisted      bool
	BirthDate     rome.Date
	ReactivatedOn rome.Date
	DiedOn        rome.Date
	// FoundBy is the earlier code that [Find] was given, if it was given one.
	FoundBy ident.ID `json:",omitempty"`
}

// GivenCode is the code under which the person came. What they decide is recorded under it, so that
// it stays theirs if a link between codes proves wrong.
func (p Person) GivenCode() ident.ID { return cmp.Or(p.FoundBy, p.ID) }

// Codes is the current code followed by the earlier ones.
func (p Person) Codes() []ident.ID { return append([]ident.ID{p.ID}, p.PreviousIDs...) }

// Proof is what a person types to show that a code is theirs.
type Proof struct {
	Card   ident.CardNumber // With a card.
	Region ident.Region     // With an STP code: who issued it.
	Date   rome.Date        // The card's expiry, or the STP code's date of issue.
}

// Registry is the imported file or a live service. An earlier code finds its person in both.
type Registry interface {
	// Lookup maps each id that the registry knows to its person.
	Lookup(ctx context.Context, ids []ident.ID) (map[ident.ID]Person, error)
	// Match returns the person whose record has these details, or [ErrNoMatch].
	Match(ctx context.Context, id ident.ID, proof Proof) (Person, error)
}

// Find looks up one person. Someone unknown comes back with their id alone: no region, no cover.
func Find(ctx context.Context, registry Registry, id ident.ID) (Person, error) {
	found, err := registry.Lookup(ctx, []ident.ID{id})
	if person, known := found[id]; known {
		if person.ID != id {
			person.FoundBy = id
		}
		return person, err
	}
	return Person{ID: id}, err
}
