package gate_test

import (
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/xds"
)

const branch = "2.16.840.1.113883.2.9."

// strangers are patients whose identifier can carry no opposition.
var strangers = []struct{ code, oid, kind string }{
	{"ENI9990000000001", "4.3.18", "ENI codes"},
	{"ESP.80724000000000000009", "4.3.7", "TEAM"},
	{"AUT.0000000009", "4.3.3", "TEAM"},
	{"ANA999000009", "4.3.15", "ANA"},
	{"OSP-42", "2.120.4.1", "hospital's number"},
	{"PROVAX00X00X000Y", "4.3.2", "test codes"},
	{"PRVSST76A10G942K", "4.3.2", "test codes"},
	{listed[:15] + "A", "4.3.2", "check letter"},
}

func TestAnExemptDocumentPassesWhateverIdentifiesThePatient(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	for _, s := range strangers {
		got := f.check(document{Patient: s.code, Created: firstNew}, document{Patient: s.code, Created: lastOld, Type: "57833-6"},
			document{Patient: s.code, Created: lastOld, PriorConsent: true})
		if strings.Join(got, " ") != "allowed/not_old allowed/prescription allowed/prior_consent" {
			t.Errorf("%s: got %v", s.code, got)
		}
		patient := s.code + "^^^&" + branch + s.oid + "&ISO"
		f.expectXDS(xds.Submission(xds.Document{Patient: patient, Created: firstNewXDS}, xds.Document{Patient: s.code + "^^^HOSPITAL", Created: "2024"},
			xds.Document{Patient: patient, Created: lastOldXDS, Type: "57832-8"}, xds.Document{Patient: patient, Created: lastOldXDS, PriorConsent: true}),
			http.StatusOK, "Success")
	}
}

func TestAnOldDocumentUnderAnotherKindOfIdentifierIsAnErrorThatNamesTheKind(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	for _, s := range strangers {
		answer := f.call(http.MethodPost, "/v1/checks", batch(document{Patient: s.code, Created: firstNew, ServiceStop: lastOld}))
		if body := string(answer.body); answer.status != 422 || !strings.Contains(body, s.kind) || strings.Contains(body, s.code) {
			t.Errorf("%s: got %d %s", s.code, answer.status, body)
		}
		response := f.expectXDS(xds.Submission(xds.Document{Patient: s.code + "^^^&" + branch + s.oid + "&ISO", Created: lastOldXDS}),
			http.StatusOK, "Failure XDSRegistryMetadataError@Document1")
		if errs := response.Registry.Errors; len(errs) != 1 || !strings.Contains(errs[0].Context, s.kind) {
			t.Errorf("%s: got %+v", s.code, errs)
		}
	}
}
