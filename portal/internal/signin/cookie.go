package signin

import (
	"crypto/rand"
	"net/http"
	"net/url"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/web"
)

// browserCookie ties a login to the browser that began it, so that nobody can hand their own
// sign-in to someone else. It can be Lax because it is read after a redirect, not on the provider's POST.
type browserCookie struct {
	name   string
	secure bool
}

func newBrowserCookie(publicURL *url.URL) browserCookie {
	if publicURL.Scheme == "https" {
		return browserCookie{"__Host-login", true}
	}
	return browserCookie{"login", false}
}

func (b browserCookie) read(r *web.Request) string {
	value, _ := r.Cookie(b.name) // Empty if there is none.
	return value
}

// keep renews the secret that the browser has, so that a login in another tab can still finish.
func (b browserCookie) keep(r *web.Request) string {
	secret := rand.Text()
	if kept := b.read(r); len(kept) == len(secret) {
		secret = kept
	}
	b.write(r, secret, int(identity.LoginLifetime.Seconds()))
	return secret
}

// forget runs at sign-out: on a shared computer, a login left open in another tab must not outlive it.
func (b browserCookie) forget(r *web.Request, _ web.Session) error {
	b.write(r, "", -1)
	return nil
}

func (b browserCookie) write(r *web.Request, value string, maxAge int) {
	http.SetCookie(r.Writer, &http.Cookie{
		Name: b.name, Value: value, Path: "/", MaxAge: maxAge, Secure: b.secure, HttpOnly: true, SameSite: http.SameSiteLaxMode,
	})
}
