package citizen

import (
	"net/http"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
)

const (
	closedPage    web.Page = "citizen/closed"
	unchangedPage web.Page = "citizen/unchanged"
)

// closedView is the decision page of someone who cannot decide here and now.
type closedView struct {
	web.Form
	consent.Access
	situation
	Progress *consent.Progress
	Rules    consent.Rules
}

func (v closedView) NotYet() bool      { return v.State == consent.NotYet }
func (v closedView) NoCover() bool     { return v.State == consent.NoCover }
func (v closedView) CounterOnly() bool { return v.State == consent.CounterOnly }

// HasOutcome reports whether what stands comes first, before why it cannot be changed.
func (v closedView) HasOutcome() bool {
	return v.State == consent.Closed || v.Standing.Value != consent.None
}

// Title is a key.
func (v closedView) Title() string {
	switch {
	case !v.HasOutcome():
		return v.Reason()
	case v.Opposed():
		return "stands.title"
	}
	return "stands.no_opposition"
}

// Reason is a key.
func (v closedView) Reason() string {
	switch {
	case v.NotYet():
		return "not_open.title"
	case v.NoCover():
		return "no_cover.title"
	case v.CounterOnly():
		return "counter_only.title"
	}
	return "closed.title"
}

func (p *Pages) renderClosed(r *web.Request, status int, v visit) error {
	progress, err := p.progress(r, v)
	if err != nil {
		return err
	}
	view := closedView{Access: v.access, situation: v.situation, Progress: progress, Rules: v.file.Calendar.Rules}
	if r.Request.Method == http.MethodPost {
		view.Form = view.With("", "decision.not_recorded")
	}
	return r.Render(status, closedPage, view)
}

// showUnchanged answers someone who chose not to oppose. There is no receipt, as nothing was recorded.
func (p *Pages) showUnchanged(r *web.Request, v visit) error {
	if v.access.State != consent.Open || v.hasDecided() {
		return r.SeeOther("/decision")
	}
	return r.Render(http.StatusOK, unchangedPage, closedView{Access: v.access, situation: v.situation})
}
