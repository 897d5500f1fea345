package citizen

import (
	"net/url"
	"time"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

// Samples are these pages in every state, for the gallery.
func Samples(methods ...Method) []web.Sample {
	at := func(month time.Month, day int) time.Time { return time.Date(2027, month, day, 10, 42, 0, 0, rome.Zone) }
	period := consent.Window{Kind: consent.Period, Opens: rome.DateOf(at(4, 22)).Start(), Closes: rome.DateOf(at(6, 30)).End()}
	newAdult := consent.Window{Kind: consent.NewAdult, Opens: period.Opens, Closes: period.Closes}
	rules := consent.Rules{NewAdults: true, Reactivated: true}
	start := func(now time.Time, periods ...consent.Window) startView {
		return newStartView(consent.Calendar{Now: now, Periods: periods, Rules: rules}, methods)
	}

	none := consent.Decision{Value: consent.None}
	opposed := consent.Decision{
		PersonID: "TSTAAA70A01Y001P", Value: consent.Opposed, DecidedAt: at(5, 12), Role: consent.RoleSelf,
		Via: consent.ViaCard, Region: "030", NoticeVersion: "sample-it-0123456789ab", Receipt: "TEST0123456789AB",
	}
	revoked, byParent := opposed, opposed
	revoked.Value, revoked.DecidedAt, revoked.Via = consent.Revoked, at(5, 3), consent.ViaSPID
	revoked.Receipt, byParent.Receipt = "TEST0123456789CD", "TEST0123456789EF"
	byParent.PersonID, byParent.DecidedAt, byParent.Via = "STP9990000000002", at(4, 28), consent.ViaCounter
	byParent.Role, byParent.Office, byParent.Delegated = consent.RoleParent, "030999", true
	atCounter := Entry{byParent, "ASL di prova"}
	blocked := &consent.Progress{Sealed: true, Region: "030", AcknowledgedAt: at(7, 1), BlockedAt: at(7, 2)}

	notices := new(Notices)
	decision := func(standing consent.Decision, window consent.Window, form web.Form) any {
		return func(lang *locale.Language) any {
			return decisionView{Form: form, Person: people.Person{ID: opposed.PersonID}, situation: situation{Standing: standing}, Window: window, Notice: notices.For(lang)}
		}
	}
	forChild := func(standing consent.Decision) any {
		return func(lang *locale.Language) any {
			return decisionView{
				Person: people.Person{ID: opposed.PersonID}, situation: situation{standing, true}, Window: period,
				Notice: notices.For(lang), AtCounter: standing.Role == consent.RoleParent,
			}
		}
	}
	closed := func(state consent.State, standing consent.Decision, progress *consent.Progress) closedView {
		return closedView{Access: consent.Access{State: state, Window: period}, situation: situation{Standing: standing}, Progress: progress, Rules: rules}
	}
	tooLate := closed(consent.Closed, none, nil)
	tooLate.Form = tooLate.With("", "decision.not_recorded")

	var empty web.Form
	typed := web.Form{Values: url.Values{
		"fiscal_code": {"STP9990000000002"}, "card_number": {"8038000000"}, "expiry_day": {"31"}, "expiry_month": {"2"}, "expiry_year": {"29"},
		"stp_code": {"ENI9990000000002"},
	}}
	anonymous := []web.Sample{
		{Name: "start", Page: startPage, View: start(at(6, 19), period)},
		{Name: "start-no-dates", Page: startPage, View: start(at(1, 1))},
		{Name: "start-not-open", Page: startPage, View: start(at(1, 1), period)},
		{Name: "start-closed", Page: startPage, View: start(at(8, 1), period)},
		{Name: "notice", Page: noticePage, View: func(lang *locale.Language) any { return notices.For(lang) }},
		{Name: "card", Page: cardPage, View: empty},
		{Name: "card-errors", Page: cardPage, View: typed.With("fiscal_code", ident.ErrIsSTP.Key).
			With("card_number", ident.ErrCardLength.Key).With("expiry_day", ident.ErrDay.Key)},
		{Name: "card-no-match", Page: cardPage, View: empty.With("", "card.no_match")},
		{Name: "card-last-attempt", Page: cardPage, View: empty.With("", "card.no_match").With("", "locked.one_left")},
		{Name: "stp", Page: stpPage, View: empty},
		{Name: "stp-errors", Page: stpPage, View: typed.With("stp_code", ident.ErrENI.Key).
			With("region", ident.ErrRegionMissing.Key).With("issued_year", ident.ErrYearMissing.Key)},
		{Name: "locked", Page: lockedPage, View: lockedView{9, true}},
		{Name: "no-cover", Page: noCoverPage},
	}
	personal := []web.Sample{
		{Name: "decision", Page: decisionPage, View: decision(none, period, empty)},
		{Name: "decision-errors", Page: decisionPage, View: decision(none, period,
			empty.With("notice", "decision.accept_missing").With("choice", "decision.choice_missing"))},
		{Name: "decision-opposed", Page: standingPage, View: decision(opposed, period, empty)},
		{Name: "decision-minor", Page: decisionPage, View: forChild(none)},
		{Name: "decision-by-parent", Page: standingPage, View: forChild(byParent)},
		{Name: "revoke", Page: revokePage, View: decision(opposed, period, empty)},
		{Name: "decision-stale", Page: decisionPage, View: decision(revoked, period, empty.With("", "decision.stale"))},
		{Name: "decision-new-adult", Page: decisionPage, View: decision(none, newAdult, empty)},
		{Name: "unchanged", Page: unchangedPage, View: closed(consent.Open, none, nil)},
		{Name: "history", Page: historyPage, View: historyView{Entries: []Entry{{Decision: opposed}, {Decision: revoked}, atCounter}, Standing: opposed.Receipt, Older: 2}},
		{Name: "history-empty", Page: historyPage, View: historyView{}},
		{Name: "not-open", Page: closedPage, View: closed(consent.NotYet, none, nil)},
		{Name: "counter-only", Page: closedPage, View: closed(consent.CounterOnly, none, nil)},
		{Name: "cover-lost", Page: closedPage, View: closed(consent.NoCover, revoked, nil)},
		{Name: "closed-too-late", Page: closedPage, View: tooLate},
		{Name: "closed-waiting", Page: closedPage, View: closed(consent.Closed, opposed, &consent.Progress{})},
		{Name: "closed-blocked", Page: closedPage, View: closed(consent.Closed, opposed, blocked)},
	}
	for i := range personal {
		personal[i].SignedIn = true
	}
	anonymous = append(anonymous, receiptSamples(opposed, revoked, atCounter, blocked)...)
	return append(anonymous, personal...)
}
