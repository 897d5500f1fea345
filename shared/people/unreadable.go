package people

import (
	"context"
	"errors"
	"fmt"

	"pregresso/shared/ident"
)

// Answer is a look-up in which one person's faulty record does not hide the others.
type Answer struct {
	Found map[ident.ID]Person
	// Unreadable says what is wrong with each record that is outside the contract. No text holds a code.
	Unreadable map[ident.ID]error
}

func newAnswer(size int) Answer {
	return Answer{Found: make(map[ident.ID]Person, size), Unreadable: map[ident.ID]error{}}
}

// LookupEach is [Registry.Lookup] for a caller that can go on without the unreadable records.
func LookupEach(ctx context.Context, registry Registry, ids []ident.ID) (Answer, error) {
	found, err := registry.Lookup(ctx, ids)
	if partial, ok := errors.AsType[partialError](err); ok {
		return partial.Answer, nil
	}
	return Answer{Found: found}, err
}

// whole is the answer as [Registry.Lookup] gives it: any unreadable record is an outage.
func (a Answer) whole() (map[ident.ID]Person, error) {
	for _, cause := range a.Unreadable {
		return nil, partialError{a, unavailable(fmt.Errorf("a record cannot be read: %w", cause))}
	}
	return a.Found, nil
}

type partialError struct {
	Answer
	error
}

func (e partialError) Unwrap() error { return e.error }
