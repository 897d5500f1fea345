package web

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"strconv"
	"strings"
	"time"

	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

const (
	busyPage        Page = "status/busy"
	errorPage       Page = "status/error"
	forbiddenPage   Page = "status/forbidden"
	notFoundPage    Page = "status/not-found"
	unavailablePage Page = "status/unavailable"
	unreadablePage  Page = "status/unreadable"
)

// statusReaderGone is nginx's code for a client that hung up. It keeps those out of the count of our failures.
const statusReaderGone = 499

func (r *Request) fail(err error) {
	if errors.Is(r.Ctx().Err(), context.Canceled) {
		r.Status(statusReaderGone)
		return
	}
	status, page := http.StatusInternalServerError, errorPage
	if postgres.Unavailable(err) || errors.Is(err, people.ErrUnavailable) {
		status, page = http.StatusServiceUnavailable, unavailablePage
		r.RetryAfter(30 * time.Second)
	}
	slog.Error("request failed", "route", r.FullPath(), "status", status, "error", err)
	if r.Writer.Written() {
		return
	}
	if err := r.RenderOnce(status, page, nil); err != nil {
		slog.Error("the error page failed too", "error", err)
		r.Status(status)
	}
}

// RetryAfter tells the caller when to come back.
func (r *Request) RetryAfter(wait time.Duration) {
	r.Header("Retry-After", strconv.Itoa(max(1, int(wait.Seconds()))))
}

// Forbidden answers that the reader may not do this.
func (r *Request) Forbidden() error { return r.RenderOnce(http.StatusForbidden, forbiddenPage, nil) }

// NotFound answers that there is no such page.
func (r *Request) NotFound() error { return r.RenderOnce(http.StatusNotFound, notFoundPage, nil) }

func (r *Request) busy() error {
	r.RetryAfter(5 * time.Second)
	return r.RenderOnce(http.StatusServiceUnavailable, busyPage, nil)
}

func notFound(r *Request) error {
	if strings.TrimPrefix(r.Request.URL.Path, "/") == r.Lang.Code {
		return r.SeeOther("/")
	}
	return r.NotFound()
}

// Samples are the pages that belong to no area.
func Samples() []Sample {
	var samples []Sample
	for _, page := range []Page{busyPage, errorPage, forbiddenPage, notFoundPage, unavailablePage, unreadablePage, signedOutPage, sessionEndedPage} {
		samples = append(samples, Sample{Name: strings.TrimPrefix(string(page), "status/"), Page: page})
	}
	return append(samples, Sample{Name: "session-ended-unsent", Page: sessionEndedPage, View: unsent()})
}
