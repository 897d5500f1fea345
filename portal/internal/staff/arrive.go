package staff

import (
	"crypto/rand"

	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/office"
)

// Arrive takes whoever has signed in with SPID, CIE or TS-CNS to the profile in which their last
// session ran out, to their only one, to the choice among several, or to their own decision.
func (g *Guard) Arrive(r *web.Request, id ident.ID, via consent.Via) error {
	profiles, err := g.Directory.Profiles(r.Ctx(), id)
	if err != nil {
		return err
	}
	usable, atDoor := active(profiles), cameByDoor(r)
	if atDoor {
		r.Remember(doorCookie, "", 0)
	}
	session := web.Session{Subject: id, Via: via}
	switch last := find(usable, r.Recall(profileCookie)); {
	case last != nil:
		return g.takeUp(r, session, *last)
	case len(usable) == 1:
		return g.takeUp(r, session, usable[0])
	case len(usable) == 0 && !atDoor:
		return g.Citizen.Enter(r, id, via)
	case len(usable) == 0:
		if err := g.Log.Record(r.Ctx(), eventOf(r, id, audit.FailedSignIn, string(via)+": no active profile")); err != nil {
			return err
		}
	}
	if err := r.SignIn(session); err != nil {
		return err
	}
	return r.SeeOther("/profile")
}

// takeUp starts a new session for each profile, so that a form from the last one is worthless in it.
func (g *Guard) takeUp(r *web.Request, old web.Session, profile office.Profile) error {
	// Ending the old session first keeps the log in order: out of one profile, then into the next.
	if err := r.EndSession(); err != nil {
		return err
	}
	if err := g.Log.Record(r.Ctx(), eventOf(r, old.Subject, audit.SignIn, describe(profile)+" by "+string(old.Via))); err != nil {
		return err
	}
	if err := r.SignIn(web.Session{Subject: old.Subject, Via: old.Via, Profile: describe(profile), Started: old.Started}); err != nil {
		return err
	}
	r.Remember(profileCookie, describe(profile), 0)
	if profile.Role == office.Monitor {
		return r.SeeOther("/monitor")
	}
	return r.SeeOther("/counter")
}

// Failed records a sign-in that was refused, if it began at the staff's pages. Nobody has been
// identified, so the entry has only an address.
func (g *Guard) Failed(r *web.Request, via consent.Via, reason string) error {
	if !cameByDoor(r) {
		return nil
	}
	// Anyone can fail at will, and every counter waits on this log. With no code to count against,
	// only the address's limit applies.
	wait, err := g.site.Attempts.Settle(r, "staff sign-in", ident.ID(rand.Text()), true)
	if err != nil || wait > 0 {
		return err
	}
	return g.Log.Record(r.Ctx(), eventOf(r, "", audit.FailedSignIn, string(via)+": "+reason))
}

func (g *Guard) signedOut(r *web.Request, session web.Session) error {
	if session.Profile == "" {
		return nil
	}
	r.Remember(profileCookie, "", 0)
	return g.Log.Record(r.Ctx(), eventOf(r, session.Subject, audit.SignOut, session.Profile))
}
