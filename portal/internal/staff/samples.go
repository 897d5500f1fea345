package staff

import (
	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/web"
	"pregresso/shared/office"
)

// Samples are these pages in every state, for the gallery.
func Samples(methods ...citizen.Method) []web.Sample {
	profiles := []office.Profile{
		{Role: office.Operator, Office: office.Office{Code: "030901", Name: "ASL di prova Nord", Kind: office.ASL, Region: "030"}},
		{Role: office.Operator, Office: office.Office{Code: "001901", Name: "USMAF-SASN di prova", Kind: office.USMAF, Region: "070"}},
		{Role: office.Monitor},
		{Role: office.Monitor, Region: "030"},
	}
	samples := []web.Sample{
		{Name: "staff-sign-in", Page: signInPage, View: doorView{Methods: methods}},
		{Name: "staff-session-ended", Page: signInPage, View: doorView{methods, true}},
		{Name: "staff-sign-in-off", Page: signInPage, View: doorView{}},
		{Name: "staff-profile", Page: profilePage, View: profileView{Profiles: profiles}},
		{Name: "staff-profile-error", Page: profilePage, View: profileView{web.Form{}.With("profile", "staff.profile.missing"), profiles}},
		{Name: "staff-profile-none", Page: profilePage, View: profileView{}},
		{Name: "staff-no-profile", Page: refusedPage, View: noProfile},
		{Name: "staff-withdrawn", Page: refusedPage, View: withdrawn},
		{Name: "staff-other-role", Page: refusedPage, View: otherRole},
	}
	for i := range samples {
		samples[i].Staff, samples[i].SignedIn = true, samples[i].Page != signInPage
	}
	return samples
}
