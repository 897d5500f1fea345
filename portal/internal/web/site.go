// Package web is what all the portal's pages share: routing, guards, sessions, forms and rendering.
package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gin-gonic/gin"

	"pregresso/shared/postgres"
	"pregresso/shared/secret"
	"pregresso/shared/tally"
)

// Config is what a site is made of.
type Config struct {
	DB        *postgres.DB
	Ring      secret.Ring
	Views     *Views
	PublicURL *url.URL
	Limits    Limits
	// Middleware runs first on every request.
	Middleware []gin.HandlerFunc
	// Observe, if set, is told of every transaction.
	Observe func(Event)
	// CountUse, if set, is told of each step of a visit, without its day.
	CountUse func(tally.Use)
}

// Limits bound what callers can take.
type Limits struct {
	TrustedProxies  []string      `env:"PREGRESSO_TRUSTED_PROXIES" placeholder:"CIDR" help:"Addresses or networks of the proxies whose X-Forwarded-For is believed."`
	SessionIdle     time.Duration `env:"PREGRESSO_SESSION_IDLE" default:"15m" help:"How long a session lasts without a request."`
	CodeAttempts    int           `env:"PREGRESSO_CODE_ATTEMPTS" default:"5" help:"Failed attempts on one fiscal or STP code before it is locked."`
	AddressAttempts int           `env:"PREGRESSO_ADDRESS_ATTEMPTS" default:"100" help:"Failed attempts from one address, or IPv6 /64, before it is locked."`
	AttemptWindow   time.Duration `env:"PREGRESSO_ATTEMPT_WINDOW" default:"10m" help:"How long failed attempts count, and so the longest that a lock lasts."`
	MaxRequests     int           `env:"PREGRESSO_MAX_REQUESTS" default:"128" help:"Requests served at once. Half are kept for people who are signed in, and the excess gets a 503."`
}

// Site is the portal's routes, and the services behind them.
type Site struct {
	Config
	// Engine takes the routes that have no language, with [Site.Handle].
	Engine   *gin.Engine
	Attempts *Attempts

	sessions    *sessionStore
	admission   *admission
	crossOrigin *http.CrossOriginProtection
	fromOutside map[string]int64
	onSignOut   []func(*Request, Session) error
	draining    atomic.Bool
}

// New makes a site with the routes that belong to no area.
func New(config Config) (*Site, error) {
	gin.SetMode(gin.ReleaseMode)
	s := &Site{
		Config:      config,
		Engine:      gin.New(),
		Attempts:    &Attempts{config.DB, config.Ring.For("attempts").Current(), config.Limits},
		sessions:    newSessionStore(config),
		admission:   newAdmission(config.Limits.MaxRequests),
		crossOrigin: http.NewCrossOriginProtection(),
		fromOutside: map[string]int64{},
	}
	if err := s.crossOrigin.AddTrustedOrigin(config.PublicURL.String()); err != nil {
		return nil, fmt.Errorf("trust the public URL: %w", err)
	}
	if err := s.Engine.SetTrustedProxies(config.Limits.TrustedProxies); err != nil {
		return nil, err
	}
	s.Engine.RemoteIPHeaders = []string{"X-Forwarded-For"}
	s.Engine.RedirectTrailingSlash = false // Gin builds that redirect from a header of the request.
	s.Engine.Use(config.Middleware...)
	s.Engine.Use(s.recoverPanic, func(c *gin.Context) { secure(c.Writer.Header(), s.overTLS()) })

	reads := []string{http.MethodGet, http.MethodHead}
	s.Engine.Match(reads, AssetPrefix+":name", gin.WrapH(Assets()))
	s.Engine.Match(reads, "/healthz", func(c *gin.Context) { c.String(http.StatusOK, "ok\n") })
	s.Engine.Match(reads, "/readyz", s.ready)
	s.Engine.Match(reads, "/", s.Handle(chooseLanguage))
	s.Engine.NoRoute(s.Handle(notFound))
	s.mountSessionPages()
	return s, nil
}

func (s *Site) overTLS() bool { return s.PublicURL.Scheme == "https" }

// GET adds a page, such as "/card", in every language.
func (s *Site) GET(route string, handler Handler) {
	s.Engine.Match([]string{http.MethodGet, http.MethodHead}, "/:lang"+route, s.page(route, handler))
}

// POST adds the target of a form, in every language.
func (s *Site) POST(route string, handler Handler) {
	s.Engine.POST("/:lang"+route, s.page(route, handler))
}

func (s *Site) page(route string, handler Handler) gin.HandlerFunc {
	if strings.Contains(route, ":") {
		route = "/"
	}
	return s.Handle(func(r *Request) error {
		if r.Param("lang") != r.Lang.Code {
			return notFound(r)
		}
		r.SwitchTo(route)
		return handler(r)
	})
}

// AcceptFromOutside lets other sites post up to maxBytes to a route of [Site.Engine].
func (s *Site) AcceptFromOutside(route string, maxBytes int64) { s.fromOutside[route] = maxBytes }

// Drain makes /readyz fail, so that a load balancer sends no more requests.
func (s *Site) Drain() { s.draining.Store(true) }

func (s *Site) ready(c *gin.Context) {
	ctx, cancel := context.WithTimeout(c.Request.Context(), 2*time.Second)
	defer cancel()
	if s.draining.Load() || s.DB.Ready(ctx) != nil {
		c.String(http.StatusServiceUnavailable, "not ready\n")
		return
	}
	c.String(http.StatusOK, "ok\n")
}

func chooseLanguage(r *Request) error {
	r.Writer.Header().Add("Vary", "Accept-Language")
	return r.SeeOther("/")
}
