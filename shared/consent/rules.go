package consent

import (
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

// docs/rules.md says in prose what this file says in code. Change them together.

const (
	ageOfMajority = 18
	personalDays  = 30
)

// comesOfAge is the 18th birthday: 1 March for someone born on 29 February.
func comesOfAge(birth rome.Date) rome.Date { return birth.Add(ageOfMajority, 0) }

// personalWindows are those that have a row, and those that the registry's dates give.
func (f File) personalWindows() windows {
	all := slices.Clone(f.stored)
	grant := func(kind Kind, first rome.Date) {
		granted := Window{Kind: kind, Opens: first.Start(), Closes: first.Add(0, personalDays).Start()}
		if !slices.ContainsFunc(all, func(w Window) bool { return w.Kind == kind && w.Opens.Equal(granted.Opens) }) {
			all = append(all, granted)
		}
	}
	if birth := f.Person.BirthDate; f.Calendar.Rules.NewAdults && !birth.IsZero() {
		grant(NewAdult, comesOfAge(birth))
	}
	if day := f.Person.ReactivatedOn; f.Calendar.Rules.Reactivated && !day.IsZero() {
		if _, decided := f.lastBefore(day.Start()); !decided {
			grant(Reactivated, day)
		}
	}
	return all
}

// grantingDays are the days of birth and of reactivation that can give a window open at some time
// from since to now. They may be a day too wide.
func (c Calendar) grantingDays(since time.Time) (born, reactivated rome.Days) {
	opened := rome.Days{First: rome.DateOf(since).Add(0, -personalDays), Last: rome.DateOf(c.Now)}
	if c.Rules.NewAdults {
		born = rome.Days{First: opened.First.Add(-ageOfMajority, -1), Last: opened.Last.Add(-ageOfMajority, 0)}
	}
	if c.Rules.Reactivated {
		reactivated = opened
	}
	return born, reactivated
}

func (f File) windows() windows { return append(f.personalWindows(), f.Calendar.Periods...) }

func (f File) lastBefore(t time.Time) (Decision, bool) {
	for _, decision := range f.History {
		if decision.DecidedAt.Before(t) {
			return decision, true
		}
	}
	return Decision{}, false
}

// admits reports whether the person has the cover that w asks for. Someone whom the registry
// does not know has no region to notify. A grant overrules the rest of the record, which may be what was wrong.
func (f File) admits(w Window) bool {
	return f.Person.Region != "" && (w.Kind == Granted || f.Person.DiedOn.IsZero() && (f.Person.Assisted || w.AdmitsUnassisted))
}

// Access says whether the person may decide now by this path.
func (f File) Access(via Via) Access {
	now := f.Calendar.Now
	admitted := f.windows().where(f.admits)
	usable := admitted.where(func(w Window) bool { return w.Kind != Reactivated || via == ViaCounter })
	if w, ok := usable.openAt(now); ok {
		return Access{Open, w}
	}
	if w, ok := admitted.openAt(now); ok {
		return Access{CounterOnly, w}
	}
	if _, shutOut := f.Calendar.Open(); shutOut || len(admitted) == 0 && !f.admits(Window{}) {
		return Access{State: NoCover}
	}
	if w, ok := usable.nextAfter(now); ok {
		return Access{NotYet, w}
	}
	// Before any period has run, an 18th birthday of long ago is not a deadline that was missed.
	_, begun := f.Calendar.Last()
	if w, ok := admitted.endedBy(now); ok && (begun || w.ID != 0) {
		return Access{Closed, w}
	}
	return Access{State: NotYet}
}

// mayAct checks that the actor can decide for this person. Where the registry has no birth date,
// the operator who saw the papers is trusted on the child's age.
func (f File) mayAct(actor ident.ID, role Role, via Via) error {
	own := slices.Contains(f.Person.Codes(), actor)
	birth := f.Person.BirthDate
	switch {
	case role == RoleSelf && own:
		return nil
	case role == RoleSelf, actor == "", via != ViaCounter:
		return ErrNotEntitled
	case own:
		return ErrSamePerson
	case role == RoleParent && !birth.IsZero() && !f.Calendar.Now.Before(comesOfAge(birth).Start()):
		return ErrNotMinor
	}
	return nil
}

// settled reports whether the gate can answer for anyone: a period is sealed, and no other has opened since.
func (c Calendar) settled() bool {
	return slices.ContainsFunc(c.Periods, func(w Window) bool { return w.Sealed }) &&
		!slices.ContainsFunc(c.Periods, func(w Window) bool { return w.awaitsSeal(c.Now) })
}

// awaitsSeal reports whether w has opened and is not sealed. A personal window that ended without
// a row holds no decision, and counts as sealed.
func (w Window) awaitsSeal(now time.Time) bool {
	return !w.Sealed && !now.Before(w.Opens) && (w.ID != 0 || now.Before(w.Closes))
}

// standing is the person's part of the gate's verdict, once the calendar is settled. It reads the
// history as well as the outcome, which lags behind a link or a parting until the worker's next pass.
func (f File) standing(sealed outcome, listed bool) Standing {
	opposed := sealed.opposed() || f.Standing().Value == Opposed
	switch {
	case slices.ContainsFunc(f.personalWindows(), func(w Window) bool { return w.awaitsSeal(f.Calendar.Now) }),
		history(f.History).lastSeq() > sealed.Seq:
		return Pending
	case listed && (opposed || sealed.Seq == 0):
		return Blocked
	case opposed:
		return Pending
	}
	return Free
}
