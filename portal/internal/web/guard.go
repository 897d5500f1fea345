package web

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/gin-gonic/gin"
)

const (
	maxBody        = 16 << 10
	requestTimeout = 15 * time.Second
)

// Policy is the Content-Security-Policy, less form-action. A page that posts to another site sets its own from it.
const Policy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; frame-ancestors 'none'"

var securityHeaders = http.Header{
	"Cache-Control":                {"no-store"},
	"Content-Security-Policy":      {Policy + "; form-action 'self'"},
	"Cross-Origin-Opener-Policy":   {"same-origin"},
	"Cross-Origin-Resource-Policy": {"same-origin"},
	"Permissions-Policy":           {"camera=(), geolocation=(), microphone=()"},
	"Referrer-Policy":              {"same-origin"},
	"X-Content-Type-Options":       {"nosniff"},
	"X-Frame-Options":              {"DENY"},
}

func secure(header http.Header, overTLS bool) {
	for name, values := range securityHeaders {
		header[name] = values
	}
	if overTLS {
		header.Set("Strict-Transport-Security", "max-age=63072000")
	}
}

// Handle puts a handler behind the guards that every page has.
func (s *Site) Handle(handler Handler) gin.HandlerFunc {
	return func(c *gin.Context) {
		c.Header("Vary", "HX-Request")
		r := s.request(c)
		if err := s.guard(r, handler); err != nil {
			r.fail(err)
		}
		r.countVisit()
	}
}

func (s *Site) guard(r *Request, handler Handler) error {
	limit, fromOutside := s.fromOutside[r.FullPath()]
	if !fromOutside {
		limit = maxBody
		if s.crossOrigin.Check(r.Request) != nil {
			return r.Forbidden()
		}
	}

	// The body is read before a place is taken, so that a slow sender holds none.
	r.Request.Body = http.MaxBytesReader(r.Writer, r.Request.Body, limit)
	if err := r.Request.ParseForm(); err != nil && r.Request.Method == http.MethodPost {
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return r.RenderOnce(http.StatusRequestEntityTooLarge, unreadablePage, nil)
		}
		return r.RenderOnce(http.StatusBadRequest, unreadablePage, nil)
	}

	r.cookie = s.sessions.read(r.Request)
	leave, admitted := s.admission.enter(r.cookie != nil)
	if admitted {
		defer leave()
	} else if r.FullPath() != "/:lang"+signOutRoute { // Nobody is kept from signing out.
		r.Set(ShedKey, true)
		return r.busy()
	}

	ctx, cancel := context.WithTimeout(r.Ctx(), requestTimeout)
	defer cancel()
	defer func(outer *http.Request) { r.Request = outer }(r.Request)
	r.Request = r.Request.WithContext(ctx)
	return handler(r)
}

// recoverPanic stands in for Gin's own, which logs the request.
func (s *Site) recoverPanic(c *gin.Context) {
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("panic", "stack", string(debug.Stack()))
			s.request(c).fail(fmt.Errorf("panic of type %T", cause))
			c.Abort()
		}
	}()
	c.Next()
}
