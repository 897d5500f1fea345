package signin

import (
	"net/http"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/saml"
	"pregresso/portal/internal/web"
)

const chooserPage web.Page = "signin/chooser"

type chooserView struct {
	Method    identity.Method
	Title     string
	Providers []providerView
}

type providerView struct {
	saml.Choice
	Logo string
}

func (m *method) showChooser(r *web.Request) error {
	view := chooserView{Method: m.name, Title: labels[m.name]}
	for _, choice := range m.federation.Choices() {
		view.Providers = append(view.Providers, providerView{choice, m.logos.path(choice.EntityID)})
	}
	if len(view.Providers) == 0 {
		return r.SeeOther(failureRoute(m.name, identity.Unavailable, 0))
	}
	return r.Render(http.StatusOK, chooserPage, view)
}

// showChooserOrBegin is for CIE, which has one provider except while the Ministry's test system is listed too.
func (m *method) showChooserOrBegin(r *web.Request) error {
	if len(m.federation.Choices()) == 1 {
		return m.begin(r)
	}
	return m.showChooser(r)
}
