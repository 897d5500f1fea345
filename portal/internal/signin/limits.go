package signin

import (
	"net/http"
	"time"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/web"
)

// limits bound what one address can make us store: a row for each start, and a message kept for
// two years for each refused answer. A good answer is never limited.
type limits struct{ starts, refusals *web.Allowance }

func newLimits(count int) limits {
	return limits{web.NewAllowance(count, time.Minute), web.NewAllowance(count, time.Hour)}
}

// tooMany answers in place and logs nothing, so that a flood grows no larger here.
func (m *method) tooMany(r *web.Request) error {
	r.Observe(web.Event{Kind: "sign_in", Outcome: "locked", Via: vias[m.name]})
	r.Header("Retry-After", "60")
	r.SwitchTo(failureRoute(m.name, identity.TooMany, 0))
	return r.Render(http.StatusTooManyRequests, failurePage, newFailureView(m.name, identity.TooMany, 0))
}
