package gate_test

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"testing"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/xds"
)

type document struct {
	Patient      string `json:"patient_id"`
	Created      string `json:"created_at"`
	ServiceStart string `json:"service_start,omitempty"`
	ServiceStop  string `json:"service_end,omitempty"`
	Type         string `json:"type_code,omitempty"`
	PriorConsent bool   `json:"prior_consent,omitempty"`
}

func batch(documents ...document) string {
	body, _ := json.Marshal(map[string]any{"documents": append([]document{}, documents...)})
	return string(body)
}

// check returns each result as verdict/reason.
func (f *fixture) check(documents ...document) (results []string) {
	f.t.Helper()
	answer := f.call(http.MethodPost, "/v1/checks", batch(documents...))
	if answer.status != http.StatusOK {
		f.t.Fatalf("status %d: %s", answer.status, answer.body)
	}
	var read struct {
		Results []struct{ Verdict, Reason string }
	}
	f.must(json.Unmarshal(answer.body, &read))
	for _, result := range read.Results {
		results = append(results, result.Verdict+"/"+result.Reason)
	}
	return results
}

// The last second of 18 May 2020 in Rome and the first of 19 May, in JSON and in XDS.
const (
	lastOld, firstNew       = "2020-05-18T23:59:59+02:00", "2020-05-19T00:00:00+02:00"
	lastOldXDS, firstNewXDS = "20200518215959", "20200518220000"
)

// expectRow asks by both routes about a document made on each side of midnight. The later one is
// always allowed, and the earlier gets the result wanted.
func (f *fixture) expectRow(d document, want string) {
	f.t.Helper()
	old, recent := d, d
	old.Created, recent.Created = lastOld, firstNew
	if got := f.check(old, recent); !slices.Equal(got, []string{want, "allowed/not_old"}) {
		f.t.Errorf("%+v: got %v, want %s before midnight only", d, got, want)
	}
	old.Created, recent.Created = lastOldXDS, firstNewXDS
	refusals := map[string]string{"blocked/opposition": "Failure PregressoBlocked@Document1", "pending/not_final": "Failure PregressoPending@Document1"}
	f.expectXDS(xds.Submission(xds.Document(old)), http.StatusOK, cmp.Or(refusals[want], "Success"))
	f.expectXDS(xds.Submission(xds.Document(recent)), http.StatusOK, "Success")
}

func TestEachRowOfTheTableHoldsOnBothSidesOfMidnightAsAPeriodRunsItsCourse(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	expect := func(opposer, others string) {
		t.Helper()
		f.expectRow(document{Patient: listed, Type: "57833-6", PriorConsent: true}, "allowed/prescription")
		f.expectRow(document{Patient: listed, Type: "57832-8"}, "allowed/prescription")
		f.expectRow(document{Patient: listed, Type: "11502-2", PriorConsent: true}, "allowed/prior_consent")
		f.expectRow(document{Patient: listed, Type: "11502-2"}, opposer)
		f.expectRow(document{Patient: listedSTP}, opposer)
		f.expectRow(document{Patient: revoked}, others)
		f.expectRow(document{Patient: silent}, others)
	}
	expect("pending/not_final", "pending/not_final") // No period yet.

	f.openPeriod("first")
	for _, id := range []string{listed, listedSTP, revoked} {
		f.decide(id, consent.Opposed)
	}
	f.decide(revoked, consent.Revoked)
	expect("pending/not_final", "pending/not_final")

	f.seal("first")
	expect("pending/not_final", "allowed/no_opposition")

	f.list(listed, listedSTP)
	expect("blocked/opposition", "allowed/no_opposition")

	f.openPeriod("second")
	expect("pending/not_final", "pending/not_final")
}

func TestADocumentIsOldByItsCreationOrByTheEndOfItsEvent(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	const later = "2024-01-01"
	for _, c := range []struct {
		created, start, end string
		old                 bool
	}{
		{"2020-05-18", "", "", true},
		{"2020-05-19", "", "", false},
		{"2020-05-18T21:59:59.999999999Z", "", "", true},
		{"2020-05-18t22:00:00z", "", "", false},
		{"2020-05-19T06:59:59+09:00", "", "", true},
		{"2020-05-18T17:00:00-05:00", "", "", false},
		{lastOld, later, later, true},
		{later, "", lastOld, true},
		{later, "", firstNew, false},
		{later, lastOld, "", true},
		{later, firstNew, "", false},
		{later, lastOld, firstNew, false},
		{later, firstNew, lastOld, true},
		{later, "", "2020-05-18", true},
		{later, "", "0001-01-01T00:00:00Z", true},
	} {
		got := f.check(document{Patient: listed, Created: c.created, ServiceStart: c.start, ServiceStop: c.end})
		if want := map[bool]string{true: "blocked/opposition", false: "allowed/not_old"}[c.old]; got[0] != want {
			t.Errorf("%+v: got %s", c, got[0])
		}
	}
}

func TestAnXDSTimeThatMayLieBeforeTheCutOffIsOld(t *testing.T) {
	t.Parallel()
	for zone, times := range map[*time.Location]struct{ old, recent []string }{
		time.UTC: {
			[]string{"0001", "2020", "202005", "20200518", "2020051821", "202005182159", lastOldXDS},
			[]string{"2021", "202006", "20200519", "2020051822", "202005182200", firstNewXDS},
		},
		rome.Zone: {[]string{"202005", "20200518", "20200518235959"}, []string{"20200519", "20200519000000"}},
	} {
		f := newFixture(t, settled, func(f *fixture) { f.Zone = zone })
		for want, values := range map[string][]string{"Failure PregressoBlocked@Document1": times.old, "Success": times.recent} {
			for _, value := range values {
				f.expectXDS(xds.Submission(xds.Document{Patient: listed, Created: value}), http.StatusOK, want)
				f.expectXDS(xds.Submission(xds.Document{Patient: listed, Created: "2024", ServiceStart: value}), http.StatusOK, want)
				f.expectXDS(xds.Submission(xds.Document{Patient: listed, Created: "2024", ServiceStart: "2019", ServiceStop: value}), http.StatusOK, want)
			}
		}
	}
}
