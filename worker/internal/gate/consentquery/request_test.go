package consentquery_test

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/worker/internal/gate/consentquery"
)

const patient = "TSTAAA70A01Y001M"

var sample = string(xds.ConsentQuery(patient))

func edit(from, to string) string { return strings.ReplaceAll(sample, from, to) }

var accepted = []string{
	sample,
	"\uFEFF" + sample,
	edit(patient, "\n "+patient+"\n"),
	edit("<PatientId>", `<PatientId xmlns="">`),
	edit(`ID="made-up"/>`, `><PatientId>another</PatientId></Assertion>`),
	edit("<soap:Header>", `<soap:Header><MessageID xmlns="http://www.w3.org/2005/08/addressing">urn:a&lt;b</MessageID>`),
}

var refused = map[string][]string{
	"SOAP 1.1 Envelope": {"", sample[:300], sample + sample, edit("UTF-8", "UTF-16"), edit(patient, "&"+patient),
		edit("schemas.xmlsoap.org/soap/envelope/", "www.w3.org/2003/05/soap-envelope")},
	"one ConsentQueryRequest": {edit("ConsentQueryRequest", "RegisterConsentSetRequest"), edit("typeSchema", "other"),
		edit("</soap:Body>", "</soap:Body><soap:Body><a/></soap:Body>")},
	"one PatientId": {edit("PatientId", "Patient"), edit("</PatientId>", "</PatientId><PatientId/>")},
	"at most 256":   {edit(patient, strings.Repeat(patient, 17))},
	"DOCTYPE":       {edit("<soap:Envelope", "<!DOCTYPE a><soap:Envelope")},
	"32 deep":       {edit("<soap:Header>", "<soap:Header>"+strings.Repeat("<a>", 31)+strings.Repeat("</a>", 31))},
}

func TestOneQuestionIsReadAndAnythingElseGetsItsCause(t *testing.T) {
	for _, body := range accepted {
		if request, err := consentquery.Read([]byte(body)); err != nil || request.PatientID != patient {
			t.Errorf("got %+v, %v for %s", request, err, body)
		}
	}
	for cause, bodies := range refused {
		for _, body := range bodies {
			if _, err := consentquery.Read([]byte(body)); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("got %v, want %q for %s", err, cause, body)
			}
		}
	}
}

// FuzzRead holds that no text of the caller's changes what an answer says.
func FuzzRead(f *testing.F) {
	for _, body := range accepted {
		f.Add([]byte(body))
	}
	for _, bodies := range refused {
		f.Add([]byte(bodies[0]))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		request, err := consentquery.Read(body)
		if err != nil {
			if strings.Contains(err.Error(), patient) {
				t.Errorf("the error repeats the request: %v", err)
			}
			return
		}
		answer, err := xds.ReadConsents(request.Success(true))
		if err != nil || answer.Summary() != "Success C4=true" || answer.PatientID != request.PatientID || answer.RelatesTo != request.MessageID {
			t.Errorf("the answer to %+v reads as %+v, %v", request, answer, err)
		}
	})
}
