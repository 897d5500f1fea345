package consent

import "pregresso/shared/people"

// File is all that the rules need to know about one person.
type File struct {
	Person   people.Person
	Calendar Calendar
	History  []Decision // Newest first, under all of the person's codes. [Register.Brief] leaves most out.

	stored windows // Their personal windows that have a row.
}

// Standing is the decision that counts: the last one, unless histories were joined and an opposition
// in one of them has never been revoked. Its Value is [None] if there is none.
func (f File) Standing() Decision {
	if len(f.History) == 0 {
		return Decision{PersonID: f.Person.ID, Value: None}
	}
	return history(f.History).standing()
}

// Repeats reports whether a receipt from [Register.Record] already stood when the file was read.
func (f File) Repeats(receipt string) bool { return receipt == f.Standing().Receipt }

// State says whether a person may decide now, or why not.
type State string

// The states, each with the window that [Access] gives.
const (
	Open        State = "open"         // The open one that ends last: the person's own deadline.
	NotYet      State = "not_yet"      // The next one, or none if nothing is scheduled.
	Closed      State = "closed"       // The last one.
	NoCover     State = "no_cover"     // None.
	CounterOnly State = "counter_only" // The one that is open at a counter.
)

// Access is a person's state, and the window that explains it.
type Access struct {
	State  State
	Window Window
}

// WindowOpen reports whether the person can still change their decision, here or at a counter.
func (a Access) WindowOpen() bool { return a.State == Open || a.State == CounterOnly }
