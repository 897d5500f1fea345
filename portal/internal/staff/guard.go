package staff

import (
	"net/http"
	"slices"

	"pregresso/portal/internal/web"
	"pregresso/shared/office"
)

const refusedPage web.Page = "staff/refused"

// refusal is why someone who is signed in may not see a page, and names its texts.
type refusal string

const (
	noProfile refusal = "no_profile"
	withdrawn refusal = "withdrawn"
	otherRole refusal = "other_role"
)

// visitor is someone who signed in with two factors, and their profiles as they are now.
type visitor struct {
	*web.Session
	profiles []office.Profile
}

// identified asks everyone else to sign in.
func (g *Guard) identified(next func(*web.Request, visitor) error) web.Handler {
	return web.ForStaff(func(r *web.Request) error {
		session, err := r.Session()
		if err != nil {
			return err
		}
		if session == nil || !strong(session.Via) {
			return g.showDoor(r, http.StatusForbidden, r.Request.Method == http.MethodPost)
		}
		profiles, err := g.Directory.Profiles(r.Ctx(), session.Subject)
		if err != nil {
			return err
		}
		return next(r, visitor{session, profiles})
	})
}

// Require lets through only those who are at work in a role. It reads their rights on every request.
func (g *Guard) Require(role office.Role, next func(*Request) error) web.Handler {
	return g.identified(func(r *web.Request, v visitor) error {
		usable := active(v.profiles)
		chosen := find(usable, v.Profile)
		switch {
		case len(v.profiles) == 0: // A citizen, and so no matter for the access log.
			return r.Render(http.StatusForbidden, refusedPage, noProfile)
		case chosen == nil && (v.Profile != "" || len(usable) == 0):
			return g.refuse(r, v, withdrawn)
		case chosen != nil && chosen.Role == role:
			return next(&Request{Request: r, Profile: *chosen, SessionID: v.ID, log: g.Log})
		case chosen == nil && r.Request.Method != http.MethodPost &&
			slices.ContainsFunc(usable, func(p office.Profile) bool { return p.Role == role }):
			return r.SeeOther("/profile")
		}
		return g.refuse(r, v, otherRole)
	})
}

func find(profiles []office.Profile, description string) *office.Profile {
	if i := slices.IndexFunc(profiles, func(p office.Profile) bool { return describe(p) == description }); i >= 0 {
		return &profiles[i]
	}
	return nil
}

func (g *Guard) refuse(r *web.Request, v visitor, why refusal) error {
	if err := g.Log.Record(r.Ctx(), refusalOf(r, v.Subject)); err != nil {
		return err
	}
	return r.Render(http.StatusForbidden, refusedPage, why)
}
