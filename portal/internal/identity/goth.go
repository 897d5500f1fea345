package identity

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"time"

	"github.com/markbates/goth"
	"golang.org/x/oauth2"

	"pregresso/shared/ident"
)

// authenticator is a goth provider that can judge an answer.
type authenticator interface {
	goth.Provider
	Authenticate(*Session, goth.Params) (ident.ID, error)
}

// Session is the [goth.Session] of every method. It is stored as JSON between steps.
type Session struct {
	RequestID   string    `json:",omitempty"`
	RequestedAt time.Time `json:",omitzero"`
	Request     string    `json:",omitempty"`
	FiscalCode  ident.ID  `json:",omitempty"`

	Departure Departure `json:"-"`
	Response  []byte    `json:"-"`
}

// GetAuthURL is where the browser goes first.
func (s *Session) GetAuthURL() (string, error) {
	if s.Departure.URL == "" {
		return "", errors.New(goth.NoAuthUrlErrorMessage)
	}
	return s.Departure.URL, nil
}

// Marshal is what is stored.
func (s *Session) Marshal() string {
	encoded, _ := json.Marshal(s) // Strings and a time always encode.
	return string(encoded)
}

// Authorize returns the ticket as goth's access token.
func (s *Session) Authorize(provider goth.Provider, params goth.Params) (string, error) {
	id, err := provider.(authenticator).Authenticate(s, params)
	if err != nil {
		return "", err
	}
	s.FiscalCode = id
	return rand.Text(), nil
}

// Named is the part of a [goth.Provider] that the methods share.
type Named struct{ ID string }

// Name is an entity ID, or the method.
func (n *Named) Name() string { return n.ID }

// SetName is required by goth.
func (n *Named) SetName(name string) { n.ID = name }

// Debug stays off: the messages hold personal data.
func (*Named) Debug(bool) {}

// RefreshTokenAvailable is never true.
func (*Named) RefreshTokenAvailable() bool { return false }

// RefreshToken always fails.
func (*Named) RefreshToken(string) (*oauth2.Token, error) {
	return nil, errors.New("a sign-in cannot be refreshed")
}

// UnmarshalSession reads what [Session.Marshal] wrote.
func (*Named) UnmarshalSession(stored string) (goth.Session, error) {
	var s Session
	err := json.Unmarshal([]byte(stored), &s)
	return &s, err
}

// FetchUser gives the fiscal code as the UserID, and nothing else about the person.
func (n *Named) FetchUser(authorized goth.Session) (goth.User, error) {
	id := authorized.(*Session).FiscalCode
	if id == "" {
		return goth.User{}, errors.New("the login was not authorised")
	}
	return goth.User{Provider: n.ID, UserID: string(id)}, nil
}
