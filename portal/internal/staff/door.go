package staff

import (
	"net/http"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/web"
)

const signInPage web.Page = "staff/sign-in"

const (
	// Citizens and staff sign in by the same routes, and the access log is only for staff. This cookie
	// tells them apart until we know who they are.
	doorCookie  = "staff-sign-in"
	doorSeconds = 15 * 60

	// profileCookie outlasts a session that runs out, and goes with one that is signed out.
	profileCookie = "staff-profile"
)

type doorView struct {
	Methods []citizen.Method
	Ended   bool // A session ran out, perhaps with a form unsent.
}

func (g *Guard) showDoor(r *web.Request, status int, ended bool) error {
	r.Remember(doorCookie, "1", doorSeconds)
	return r.Render(status, signInPage, doorView{g.Citizen.Methods, ended})
}

// showEnded is where a page goes when its time is up. It must not read the session: one with a
// second left would be renewed, and an unattended counter would stay open.
func (g *Guard) showEnded(r *web.Request) error { return g.showDoor(r, http.StatusOK, true) }

func cameByDoor(r *web.Request) bool { return r.Recall(doorCookie) != "" }
