package counter

import (
	"net/url"
	"time"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/office"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

// Samples are these pages in every state, for the gallery.
func Samples() []web.Sample {
	asl := office.Office{Code: "030901", Name: "ASL di prova Nord", Kind: office.ASL, Region: "030"}
	person := people.Person{ID: "TSTAAA70A01Y001P", Region: asl.Region, Assisted: true}
	today := rome.Date{Year: 2027, Month: time.May, Day: 12}
	in := func(state consent.State, kind consent.Kind) consent.Access {
		return consent.Access{State: state, Window: consent.Window{Kind: kind, Opens: today.Start(), Closes: today.Add(0, 29).End()}}
	}
	open := in(consent.Open, consent.Period)

	none := consent.Decision{Value: consent.None}
	opposed := consent.Decision{
		PersonID: person.ID, Value: consent.Opposed, DecidedAt: today.Start().Add(642 * time.Minute), Role: consent.RoleOperator,
		Via: consent.ViaCounter, Office: asl.Code, Region: asl.Region, NoticeVersion: "sample-it-0123456789ab", Receipt: "TEST0123456789AB",
	}
	revoked := opposed
	revoked.PersonID, revoked.Value, revoked.Role, revoked.Delegated = "STP9990000000002", consent.Revoked, consent.RoleParent, true

	var empty web.Form
	mistyped := web.Form{Values: url.Values{"code": {"TSTAAA70A01Y001"}}}.With("code", ident.ErrFiscalLength.Key)
	incomplete := web.Form{Values: url.Values{"who": {"parent"}, "notice": {"accepted"}}}.
		With("actor_code", "counter.actor.missing").With("document", "counter.document.missing")
	visiting := func(form web.Form, person people.Person, standing consent.Decision, access consent.Access) counterView {
		v := &visit{Person: person, Standing: standing, Access: access}
		v.Confirmable = standing.Value == consent.Opposed && access.State == consent.Open
		if standing.Receipt != "" {
			v.ReceiptRoute = "/counter"
		}
		return counterView{Form: form, Office: asl, Visit: v}
	}
	revocation := web.Form{Values: url.Values{"task": {revoking}}}
	parent := &family{Who: asParent, Actor: "TSTAAA70A01Y002R"}
	child := visiting(empty, person, none, open)
	child.Visit.Minor = true
	nextChild := child
	nextChild.Family = parent
	exposed := visiting(empty, person, opposed, open)
	exposed.Visit.Minor = true
	confirmation := exposed
	confirmation.Family = parent
	refusing := func(why refusal) counterView { return counterView{Office: asl, Refused: &refused{person.ID, why}} }
	receipt := func(decision consent.Decision) any {
		return func(lang *locale.Language) any {
			view := receiptView{Office: asl, Language: lang, Receipt: citizen.SampleReceipt(citizen.Entry{Decision: decision, OfficeName: asl.Name})}
			if decision.Role == consent.RoleParent {
				view.Family = parent
			}
			return view
		}
	}

	samples := []web.Sample{
		{Name: "counter", Page: counterPage, View: counterView{Office: asl}},
		{Name: "counter-mistyped", Page: counterPage, View: counterView{Form: mistyped, Office: asl}},
		{Name: "counter-expired", Page: counterPage, View: counterView{Form: empty.With("code", "counter.expired"), Office: asl}},
		{Name: "counter-elsewhere", Page: counterPage, View: refusing(elsewhere)},
		{Name: "counter-no-cover", Page: counterPage, View: refusing(noCover)},
		{Name: "counter-own-code", Page: counterPage, View: refusing(ownCode)},
		{Name: "counter-oppose", Page: counterPage, View: visiting(empty, person, none, open)},
		{Name: "counter-opposed", Page: counterPage, View: visiting(empty, person, opposed, open)},
		{Name: "counter-revoke", Page: counterPage, View: visiting(revocation, person, opposed, in(consent.Open, consent.NewAdult))},
		{Name: "counter-minor", Page: counterPage, View: child},
		{Name: "counter-minor-opposed", Page: counterPage, View: exposed},
		{Name: "counter-confirm", Page: counterPage, View: confirmation.withFamily()},
		{Name: "counter-same-parent", Page: counterPage, View: counterView{Office: asl, Family: parent}},
		{Name: "counter-next-child", Page: counterPage, View: nextChild.withFamily()},
		{Name: "counter-reactivated", Page: counterPage, View: visiting(empty, person, none, in(consent.Open, consent.Reactivated))},
		{Name: "counter-unassisted", Page: counterPage, View: visiting(empty, people.Person{ID: person.ID, Region: asl.Region}, revoked, open)},
		{Name: "counter-errors", Page: counterPage, View: visiting(incomplete, person, none, open)},
		{Name: "counter-stale", Page: counterPage, View: visiting(empty.With("", "counter.unchanged.stale"), person, revoked, open)},
		{Name: "counter-closed", Page: counterPage, View: visiting(empty, person, opposed, in(consent.Closed, consent.Period))},
		{Name: "counter-not-open", Page: counterPage, View: visiting(empty, person, none, in(consent.NotYet, consent.Period))},
		{Name: "counter-no-dates", Page: counterPage, View: visiting(empty, person, none, consent.Access{State: consent.NotYet})},
		{Name: "counter-receipt", Page: receiptPage, View: receipt(opposed)},
		{Name: "counter-receipt-parent", Page: receiptPage, View: receipt(revoked)},
		{Name: "counter-day", Page: dayPage, View: dayView{asl, today, []served{{revoked, "/counter/day"}, {opposed, "/counter/day"}}}},
		{Name: "counter-day-empty", Page: dayPage, View: dayView{Office: asl, Day: today}},
	}
	for i := range samples {
		samples[i].Staff, samples[i].SignedIn = true, true
	}
	return samples
}
