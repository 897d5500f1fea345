package web

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/http"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

const (
	signedOutPage Page = "status/signed-out"

	signOutRoute = "/sign-out"

	// maxSession ends even a session in constant use, after a long day at a counter.
	maxSession = 12 * time.Hour
	// renewAfter spares most answers the writing of a new cookie.
	renewAfter = 10 * time.Second
)

// Session is someone who has signed in.
type Session struct {
	ID      string
	Subject ident.ID // The code they signed in with.
	Via     consent.Via
	// Person is the registry's record when they entered as a citizen; nil for staff at work.
	Person *people.Person `json:",omitempty"`
	// Profile names the office or report that a member of staff chose. It grants nothing by itself.
	Profile string `json:",omitempty"`
	// Answered is set by the first decision, for the report's count of visits that end in one.
	Answered bool `json:",omitempty"`

	Started, Expires time.Time
}

// SignIn starts a session under a new id, and ends any that the browser had.
func (r *Request) SignIn(session Session) error {
	session.ID, session.Started = rand.Text(), cmp.Or(session.Started, time.Now())
	if old := r.cookie; old != nil && old.Subject == session.Subject && old.Via == session.Via {
		session.Started = old.Started // Changing profile must not make a session last for ever.
	}
	if err := r.revoke(); err != nil {
		return err
	}
	return r.SaveSession(session)
}

// SaveSession stores a changed session, and gives it its full idle time again.
func (r *Request) SaveSession(session Session) error {
	session.Expires = time.Now().Add(min(r.site.Limits.SessionIdle, time.Until(session.Started.Add(maxSession))))
	r.cookie, r.session = &session, &session
	return r.site.sessions.write(r, &session)
}

// Session returns the reader's session, or nil.
func (r *Request) Session() (*Session, error) {
	if r.session != nil {
		return r.session, nil
	}
	return r.SessionWith(func(_ Session, check postgres.Rider) error {
		return r.site.DB.GetContext(r.Ctx(), check.Into, "SELECT "+r.site.DB.Rebind(check.SQL), check.Arg)
	})
}

// SessionWith is like [Request.Session], for a page that reads the database anyway: read carries the
// check for a sign-out. Nothing that it reads may be used unless a session is returned.
func (r *Request) SessionWith(read func(claimed Session, check postgres.Rider) error) (*Session, error) {
	if r.cookie == nil {
		return nil, nil
	}
	revoked := true // Unless the database says otherwise.
	check := postgres.Rider{SQL: `EXISTS (SELECT FROM revoked_sessions WHERE id = ?)`, Arg: r.cookie.ID, Into: &revoked}
	if err := read(*r.cookie, check); err != nil {
		return nil, fmt.Errorf("check the session: %w", err)
	}
	if revoked {
		r.cookie = nil
		return nil, nil
	}
	r.session = r.cookie
	if time.Until(r.session.Expires) < r.site.Limits.SessionIdle-renewAfter {
		return r.session, r.SaveSession(*r.session)
	}
	return r.session, nil
}

// EndSession signs the reader out, so that no copy of their cookie works either.
func (r *Request) EndSession() error {
	if r.cookie == nil {
		return nil
	}
	// The cookie goes first: on a shared computer it must go even while the database is down.
	if err := r.site.sessions.write(r, nil); err != nil {
		return err
	}
	return r.revoke()
}

func (r *Request) revoke() error {
	ended := r.cookie
	if ended == nil {
		return nil
	}
	r.cookie, r.session = nil, nil
	result, err := r.site.DB.ExecContext(r.Ctx(),
		`INSERT INTO revoked_sessions (id, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING`, ended.ID, ended.Started.Add(maxSession))
	if err != nil {
		return fmt.Errorf("end the session: %w", err)
	}
	if rows, _ := result.RowsAffected(); rows == 0 { // lib/pq always knows.
		return nil
	}
	for _, hook := range r.site.onSignOut {
		if err := hook(r, *ended); err != nil {
			return err
		}
	}
	return nil
}

// OnSignOut runs hook for each session that is ended by signing out, or by signing in again.
func (s *Site) OnSignOut(hook func(*Request, Session) error) { s.onSignOut = append(s.onSignOut, hook) }

func (s *Site) mountSessionPages() {
	s.GET("/signed-out", func(r *Request) error { return r.RenderOnce(http.StatusOK, signedOutPage, nil) })
	s.GET("/session-ended", showSessionEnded)
	s.POST(signOutRoute, func(r *Request) error {
		r.SwitchTo("/")
		if err := r.EndSession(); err != nil {
			return err
		}
		return r.SeeOther("/signed-out")
	})
	s.POST("/session", extendSession)
	s.GET("/forget", forgetPages)
}

// forgetPages is loaded by the page that follows a sign-out. Chrome can keep even a no-store page for
// the Back button, and the last one enters that cache only after the sign-out has been answered.
func forgetPages(r *Request) error {
	r.Header("Clear-Site-Data", `"cache"`)
	r.Status(http.StatusNoContent)
	return nil
}

// extendSession answers the warning's button with the seconds now left.
func extendSession(r *Request) error {
	session, err := r.Session()
	if err != nil {
		return err
	}
	if session == nil {
		r.Status(http.StatusForbidden)
		return nil
	}
	if err := r.SaveSession(*session); err != nil {
		return err
	}
	r.JSON(http.StatusOK, r.frame(nil).SecondsLeft)
	return nil
}
