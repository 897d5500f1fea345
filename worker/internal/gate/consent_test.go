package gate_test

import (
	"bytes"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/testdb"
)

func (f *fixture) expectConsent(request []byte, status int, summary string, headers ...string) xds.Consents {
	f.t.Helper()
	answer := f.send(http.MethodPost, "/consent", request, append([]string{"Content-Type", "text/xml"}, headers...)...)
	consents, err := xds.ReadConsents(answer.body)
	if err != nil || answer.status != status || consents.Summary() != summary {
		f.t.Errorf("want %d %s, got %d %s\nfor %.800s", status, summary, answer.status, answer.body, request)
	}
	return consents
}

func TestAConsentQueryStatesTheOppositionOnlyOnceItIsFinal(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.expectConsent(xds.ConsentQuery(silent), http.StatusOK, "Failure PregressoPending")
	settled(f)
	for patient, want := range map[string]string{
		listed:                                     "Success C4=true",
		strings.ToLower(listed):                    "Success C4=true",
		listed + "^^^&" + branch + "4.3.2&ISO":     "Success C4=true",
		listedSTP + "^^^&" + branch + "4.3.17&ISO": "Success C4=true",
		revoked:  "Success C4=false",
		silent:   "Success C4=false",
		unlisted: "Failure PregressoPending",
		silent + "^^^&" + branch + "2.120.4.1&ISO": "Failure PregressoBadIdentifier",
		"ENI9990000000001":                         "Failure PregressoBadIdentifier",
		"":                                         "Failure PregressoBadIdentifier",
	} {
		if got := f.expectConsent(xds.ConsentQuery(patient), http.StatusOK, want); got.Status == "Success" && got.PatientID != patient {
			t.Errorf("asked about %s, and told about %s", patient, got.PatientID)
		}
	}
	testdb.Exec(t, f.db, `ALTER TABLE decisions RENAME TO gone`)
	f.expectConsent(xds.ConsentQuery(silent), http.StatusOK, "Failure PregressoNotAvailable")
}

func TestABadConsentQueryGetsItsCauseAndCountsTowardsTheQuota(t *testing.T) {
	t.Parallel()
	f := newFixture(t, func(f *fixture) { f.RequestsPerMinute = 3 })
	query := xds.ConsentQuery(silent)
	f.expectConsent(query[:300], http.StatusBadRequest, "Fault")
	f.expectConsent(query, http.StatusUnsupportedMediaType, "Fault", "Content-Type", soapOnly)
	f.expectConsent(slices.Concat(query, bytes.Repeat([]byte(" "), 1<<20)), http.StatusRequestEntityTooLarge, "Fault")
	f.expectConsent(query, http.StatusTooManyRequests, "Failure PregressoBusy")
}

const zeepClient = `
import sys, zeep
wsdl, address, *patients = sys.argv[1:]
transport = zeep.Transport()
transport.session.trust_env = False
service = zeep.Client(wsdl, transport=transport).create_service("{urn:pregresso:consent:1}ConsentSoap", address)
for patient in patients:
    answer = service.ConsentQuery(PatientId=patient)
    print(answer.Status, answer.Error.errorCode if answer.Error else [(c.name, c.value) for c in answer.ConsentList.Consent])
`

func TestAnIndependentClientMadeFromTheWSDLUnderstandsTheAnswers(t *testing.T) {
	t.Parallel()
	const python = "/usr/bin/python3" // Debian's, which sees Debian's packages.
	if err := exec.CommandContext(t.Context(), python, "-c", "import zeep").Run(); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatal("python3-zeep is not installed")
		}
		t.Skip("python3-zeep is not installed")
	}
	f := newFixture(t, settled)
	got, err := exec.CommandContext(t.Context(), python, "-c", zeepClient, "../../../docs/consent.wsdl", f.url+"/consent",
		listed+"^^^&"+branch+"4.3.2&ISO", silent, unlisted).CombinedOutput()
	if want := "Success [('C4', True)]\nSuccess [('C4', False)]\nFailure PregressoPending\n"; err != nil || string(got) != want {
		t.Errorf("%v:\n%s", err, got)
	}
}
