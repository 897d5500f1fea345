package consent

import (
	"slices"
	"strings"

	"pregresso/shared/ident"
)

// history is a person's decisions under all their codes, newest first.
type history []Decision

// standing is the newest opposition that no later decision has superseded, or else the last decision.
// A decision supersedes only those under the codes that its author had then: it was shown no others.
// Nor does it supersede those under a code that has proved to be another's, even if the link comes back.
// The SQL function standing_decision says the same. The history must not be empty.
func (h history) standing() Decision {
	var spoken, superseded []ident.ID
	for _, d := range h {
		if slices.Contains(spoken, d.PersonID) {
			continue
		}
		if d.Value == Opposed && !slices.Contains(superseded, d.PersonID) {
			return d
		}
		spoken = append(spoken, d.PersonID)
		for code := range strings.FieldsSeq(d.Supersedes) {
			superseded = append(superseded, ident.ID(code))
		}
	}
	return h[0]
}

func (h history) lastSeq() int64 {
	if len(h) == 0 {
		return 0
	}
	return h[0].Seq
}

// upTo leaves out the decisions after the one numbered seq.
func (h history) upTo(seq int64) history {
	for len(h) > 0 && h[0].Seq > seq {
		h = h[1:]
	}
	return h
}
