package web

import (
	"cmp"
	"log/slog"
	"slices"

	"pregresso/shared/consent"
	"pregresso/shared/tally"
)

// Explain gives the report the key of the text that says why a transaction failed, where no form does.
func (r *Request) Explain(key string) { r.problems = []Problem{{Key: key}} }

// countVisit tells the report how far the request's transaction, if any, got someone. The handler
// has ended, so both the outcome and the errors that the page showed are known.
func (r *Request) countVisit() {
	event := r.event
	if event.Kind == "" {
		return
	}
	count := func(step, field string) {
		if r.site.CountUse != nil {
			r.site.CountUse(tally.Use{Region: event.Region, Via: event.Via, Language: r.Lang.Code, Step: step, Field: field})
		}
	}
	switch {
	case event.Outcome != "ok" && event.Outcome != "repeated":
		count(tally.Stopped, "")
		if len(r.problems) == 0 {
			count("monitor.outcome."+event.Outcome, "")
		}
		for _, problem := range slices.CompactFunc(slices.Clone(r.problems), func(a, b Problem) bool { return a.Field == b.Field }) {
			count(problem.Key, problem.Field)
		}
	case event.Kind == "sign_in", event.Kind == "lookup":
		count(tally.Entered, "")
	case event.Kind == "decision" && r.firstAnswer():
		count(tally.Answered, "")
	}
}

// firstAnswer reports whether a visit has only now come to a decision, so that a change of mind
// does not count twice. The person's own cookie remembers it: nothing here follows a session.
func (r *Request) firstAnswer() bool {
	if r.event.Via == consent.ViaCounter {
		return r.event.Outcome == "ok"
	}
	session := *cmp.Or(r.session, &Session{Answered: true})
	if session.Answered {
		return false
	}
	session.Answered = true
	if err := r.SaveSession(session); err != nil { // In time, as a redirect's headers are not sent yet.
		slog.Warn("a visit may be counted twice", "error", err)
	}
	return true
}
