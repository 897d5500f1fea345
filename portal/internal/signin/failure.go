package signin

import (
	"errors"
	"log/slog"
	"net/http"
	"strconv"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/web"
)

const failurePage web.Page = "signin/failure"

var explanations = map[identity.Reason]string{
	identity.TooManyTries:    "auth.failed.attempts",
	identity.LevelTooLow:     "auth.failed.level",
	identity.TimedOut:        "auth.failed.timeout",
	identity.NoConsent:       "auth.failed.consent",
	identity.Suspended:       "auth.failed.suspended",
	identity.Cancelled:       "auth.failed.cancelled",
	identity.WrongKind:       "auth.failed.kind",
	identity.Invalid:         "auth.failed.invalid",
	identity.Stale:           "auth.failed.stale",
	identity.OtherBrowser:    "auth.failed.browser",
	identity.UnknownProvider: "auth.failed.unavailable",
	identity.Unavailable:     "auth.failed.unavailable",
	identity.TooMany:         "auth.failed.too_many",
	identity.NoCard:          "auth.failed.no_card",
	identity.CardUnknown:     "auth.failed.card_unknown",
	identity.CardExpired:     "auth.failed.card_expired",
	identity.CardRevoked:     "auth.failed.card_revoked",
	identity.CardSHA1:        "auth.failed.card_sha1",
}

type failureView struct {
	Explanation string
	// Code is the provider's error number, for its help desk.
	Code int
	// Retry is the route to start again at.
	Retry    string
	CardHelp bool
}

func newFailureView(name identity.Method, reason identity.Reason, code int) failureView {
	return failureView{explanations[reason], code, Route(name), reason == identity.NoCard || reason == identity.CardUnknown}
}

// fail sends a refused person to a page of its own, which they can reload or read in another language.
func (m *method) fail(r *web.Request, err error) error {
	if refusal, refused := errors.AsType[*identity.Refusal](err); refused && refusal.Reason == identity.TooMany {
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
func logRefusal(name identity.Method, err error) *identity.Refusal {
	refusal, refused := errors.AsType[*identity.Refusal](err)
	if refused {
		slog.Info("sign-in refused", "method", name, "reason", refusal.Reason, "cause", refusal.Error())
	}
	return refusal
}

func refusedEvent(name identity.Method) web.Event {
	return web.Event{Kind: "sign_in", Outcome: "refused", Via: vias[name]}
}

func failureRoute(name identity.Method, reason identity.Reason, code int) string {
	route := Route(name) + "/failed/" + string(reason)
	if code != 0 {
		route += "?code=" + strconv.Itoa(code)
	}
	return route
}

func (m *method) showFailure(r *web.Request) error {
	reason := identity.Reason(r.Param("reason"))
	if _, known := explanations[reason]; !known {
		return r.NotFound()
	}
	if m.Failed != nil {
		if err := m.Failed(r, vias[m.name], string(reason)); err != nil {
			return err
		}
	}
	status := http.StatusForbidden
	if reason == identity.Unavailable {
		status = http.StatusServiceUnavailable
	}
	code, err := strconv.Atoi(r.Query("code"))
	if err != nil || code < 0 || code > 99 {
		code = 0
	}
	r.SwitchTo(failureRoute(m.name, reason, 0))
	return r.Render(status, failurePage, newFailureView(m.name, reason, code))
}
