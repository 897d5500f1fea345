package signin

import (
	"maps"
	"net/url"
	"slices"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/saml"
	"pregresso/portal/internal/web"
)

// Samples are the pages for the gallery.
func Samples() []web.Sample {
	chooser := chooserView{Method: identity.SPID, Title: labels[identity.SPID]}
	for _, name := range []string{"Alfa", "Beta", "Gamma"} {
		chooser.Providers = append(chooser.Providers, providerView{Choice: saml.Choice{EntityID: name, Name: "Sandbox " + name}})
	}
	samples := []web.Sample{
		{Name: "signin-chooser", Page: chooserPage, View: chooser},
		{Name: "signin-card", Page: cardPage},
		{Name: "signin-post", Page: postPage, View: identity.Departure{URL: "/", Form: url.Values{}}},
		{Name: "signin-failed-code", Page: failurePage, View: newFailureView(identity.SPID, identity.Invalid, 8)},
	}
	for _, reason := range slices.Sorted(maps.Keys(explanations)) {
		samples = append(samples, web.Sample{Name: "signin-failed-" + string(reason), Page: failurePage, View: newFailureView(identity.SPID, reason, 0)})
	}
	return samples
}
