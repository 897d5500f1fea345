package auth

import (
	"errors"
	"log/slog"
	"net/http"
	"strconv"

	"pregresso/portal/internal/signin"
	"pregresso/portal/internal/web"
)

const failurePage web.Page = "auth/failure"

var explanations = map[signin.Reason]string{
	signin.TooManyTries:    "auth.failed.attempts",
	signin.LevelTooLow:     "auth.failed.level",
	signin.TimedOut:        "auth.failed.timeout",
	signin.NoConsent:       "auth.failed.consent",
	signin.Suspended:       "auth.failed.suspended",
	signin.Cancelled:       "auth.failed.cancelled",
	signin.WrongKind:       "auth.failed.kind",
	signin.Invalid:         "auth.failed.invalid",
	signin.Stale:           "auth.failed.stale",
	signin.OtherBrowser:    "auth.failed.browser",
	signin.UnknownProvider: "auth.failed.unavailable",
	signin.Unavailable:     "auth.failed.unavailable",
	signin.TooMany:         "auth.failed.too_many",
	signin.NoCard:          "auth.failed.no_card",
	signin.CardUnknown:     "auth.failed.card_unknown",
	signin.CardExpired:     "auth.failed.card_expired",
	signin.CardRevoked:     "auth.failed.card_revoked",
	signin.CardSHA1:        "auth.failed.card_sha1",
}

type failureView struct {
	Explanation string
	// Code is the provider's error number, for its help desk.
	Code int
	// Retry is the route to start again at.
	Retry    string
	CardHelp bool
}

func newFailureView(name signin.Method, reason signin.Reason, code int) failureView {
	return failureView{explanations[reason], code, Route(name), reason == signin.NoCard || reason == signin.CardUnknown}
}

// fail sends a refused person to a page of its own, which they can reload or read in another language.
func (m *method) fail(r *web.Request, err error) error {
	if refusal, refused := errors.AsType[*signin.Refusal](err); refused && refusal.Reason == signin.TooMany {
		return m.tooMany(r)
	}
	refusal := logRefusal(m.name, err)
	if refusal == nil {
		return err
	}
	r.Observe(refusedEvent(m.name))
	r.Explain(explanations[refusal.Reason])
	return r.SeeOther(failureRoute(m.name, refusal.Reason, refusal.Code))
}

// logRefusal returns nil for any other error.
func logRefusal(name signin.Method, err error) *signin.Refusal {
	refusal, refused := errors.AsType[*signin.Refusal](err)
	if refused {
		slog.Info("sign-in refused", "method", name, "reason", refusal.Reason, "cause", refusal.Error())
	}
	return refusal
}

func refusedEvent(name signin.Method) web.Event {
	return web.Event{Kind: "sign_in", Outcome: "refused", Via: vias[name]}
}

func failureRoute(name signin.Method, reason signin.Reason, code int) string {
	route := Route(name) + "/failed/" + string(reason)
	if code != 0 {
		route += "?code=" + strconv.Itoa(code)
	}
	return route
}

func (m *method) showFailure(r *web.Request) error {
	reason := signin.Reason(r.Param("reason"))
	if _, known := explanations[reason]; !known {
		return r.NotFound()
	}
	if m.Failed != nil {
		if err := m.Failed(r, vias[m.name], string(reason)); err != nil {
			return err
		}
	}
	status := http.StatusForbidden
	if reason == signin.Unavailable {
		status = http.StatusServiceUnavailable
	}
	code, err := strconv.Atoi(r.Query("code"))
	if err != nil || code < 0 || code > 99 {
		code = 0
	}
	r.SwitchTo(failureRoute(m.name, reason, 0))
	return r.Render(status, failurePage, newFailureView(m.name, reason, code))
}
