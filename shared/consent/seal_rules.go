package consent

import (
	"slices"
	"time"

	"pregresso/shared/ident"
)

// outcome is what the seals have fixed for a person. It is zero before the first.
type outcome struct {
	Seq       int64     // Of the last decision that is sealed.
	OpposedAt time.Time // Zero after a revocation.
	Region    ident.Region
}

func (o outcome) opposed() bool { return !o.OpposedAt.IsZero() }

// joinedWith is what is sealed for two codes that prove to be one person.
func (o outcome) joinedWith(other outcome) outcome {
	if other.Seq > o.Seq {
		o.Seq, o.Region = other.Seq, other.Region
	}
	if other.opposed() && (!o.opposed() || other.OpposedAt.Before(o.OpposedAt)) {
		o.OpposedAt = other.OpposedAt
	}
	return o
}

// after is the outcome of the sealed part of a history. An opposition keeps its first date until a
// revocation is sealed, unless that date came from someone else's history.
func (o outcome) after(sealed history) outcome {
	if len(sealed) == 0 {
		return outcome{}
	}
	if sealed[0].Seq != o.Seq {
		o.Seq, o.Region = sealed[0].Seq, sealed[0].Region
	}
	switch standing := sealed.standing(); {
	case standing.Value != Opposed:
		o.OpposedAt = time.Time{}
	case !slices.ContainsFunc(sealed, func(d Decision) bool { return d.Value == Opposed && d.DecidedAt.Equal(o.OpposedAt) }):
		o.OpposedAt = standing.DecidedAt
	}
	return o
}

// message is a notification that a region holds, or is still owed.
type message struct {
	id, seal int64
	patient  ident.ID
	region   ident.Region
	refused  bool
}

// settlement is what a seal does for one person.
type settlement struct {
	outcome
	notify   bool      // Tell the outcome's region.
	lapses   []message // No longer owed, and no longer proof that their region knows.
	owedBy   int64     // The earlier seal whose refused message the new one replaces.
	waitsFor *Window   // An overlapping window, whose seal will fix the decision instead.
}

// settle fixes the decisions made before closes, and follows the person to their region.
func (f File) settle(sealed outcome, messages []message, closes time.Time) settlement {
	var s settlement
	upTo := sealed.Seq
	if decision, ok := f.lastBefore(closes); ok && decision.Seq > upTo {
		if later, overlaps := f.windows().where(func(w Window) bool { return w.outlasts(closes) }).lastToClose(); overlaps {
			s.waitsFor = &later
		} else {
			upTo = decision.Seq
		}
	}
	s.outcome = sealed.after(history(f.History).upTo(upTo))
	// A move waits for an unsealed decision, which may be a revocation.
	follows := s.Seq > sealed.Seq || s.Seq >= history(f.History).lastSeq()
	if follows && f.Person.Region != "" {
		s.Region = f.Person.Region
	}

	s.notify = follows && s.opposed()
	for _, m := range messages {
		switch {
		case !s.opposed():
			s.lapses = append(s.lapses, m)
		case follows && m.refused && (m.region != s.Region || m.patient != f.Person.ID):
			s.lapses, s.owedBy = append(s.lapses, m), m.seal
		case m.region == s.Region:
			s.notify = false
		}
	}
	return s
}

// outlasts reports whether w had opened before closes, and takes decisions after it.
func (w Window) outlasts(closes time.Time) bool { return w.Opens.Before(closes) && w.OpenAt(closes) }
