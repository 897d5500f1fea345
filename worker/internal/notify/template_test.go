package notify

import (
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"pregresso/worker/internal/soap11"
)

var lastSecond = Message{MessageID: "1-2", PatientID: "TSTAAA70A01Y001M", OpposedAt: time.Date(2024, 6, 30, 21, 59, 59, 999_999_000, time.UTC)}

func withBody(fields string) string {
	return "SOAPAction: urn:a\n\n" + inEnvelope(`<TellRequest xmlns="urn:b">`+"\n"+fields+`</TellRequest>`)
}

func parsed(t *testing.T, source string) *Template {
	t.Helper()
	template, err := ParseTemplate(source)
	if err != nil {
		t.Fatal(err)
	}
	return template
}

func TestTheBuiltInMessageIsTheReleasedOneToTheByte(t *testing.T) {
	const want = `Content-Type: text/xml; charset=utf-8
SOAPAction: "urn:pregresso:notification:1:notifyOppPregresso"

<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:wsa="http://www.w3.org/2005/08/addressing"><soap:Header><wsa:Action>urn:pregresso:notification:1:notifyOppPregresso</wsa:Action><wsa:MessageID>urn:uuid:1-2</wsa:MessageID></soap:Header><soap:Body><NotifyOppPregresso xmlns="urn:pregresso:notification:1"><PatientId>TSTAAA70A01Y001M</PatientId><OppositionDate>2024-06-30T23:59:59+02:00</OppositionDate><OppositionValue>true</OppositionValue></NotifyOppPregresso></soap:Body></soap:Envelope>`
	for _, source := range []string{builtIn, "\uFEFF# Saved on Windows.\r\n" + strings.ReplaceAll(builtIn+"\n", "\n", "\r\n")} {
		if got := parsed(t, source).Show(lastSecond, "030"); got != want {
			t.Errorf("got %s", got)
		}
	}
}

func TestPlaceholdersGiveEscapedValues(t *testing.T) {
	m := lastSecond
	m.PatientID = `<'&">`
	for placeholder, want := range map[string]string{
		"patient_id": "&lt;&#39;&amp;&#34;&gt;", " region ": "030", "patient_oid": "2.16.840.1.113883.2.9.4.3.2",
		"opposed_at_utc": "2024-06-30T21:59:59Z", "opposed_at yyyyMMddHHmmssXX": "20240630235959+0200", "opposed_at dd/MM/yyyy HH.mm": "30/06/2024 23.59",
		"opposed_at yyyy-MM-ddXXX": "2024-06-30+02:00", "opposed_at_utc yyyy-MM-ddTHH:mmZ": "2024-06-30T21:59Z",
	} {
		if got := parsed(t, withBody(`<P id="{{patient_id}}">{{`+placeholder+"}}</P>")).Show(m, "030"); !strings.Contains(got, ">"+want+"</P>") {
			t.Errorf("%s: got %s", placeholder, got)
		}
	}
}

func TestAFaultyTemplateIsRefusedWithItsCause(t *testing.T) {
	sound := withBody("{{patient_id}}")
	edit := func(from, to string) string { return strings.Replace(sound, from, to, 1) }
	for source, cause := range map[string]string{
		"":                                  "must begin with",
		edit("SOAPAction: urn:a", ""):       "must begin with",
		edit("urn:a", `urn:"a`):             "line 1: before the envelope",
		edit("urn:a", "{{patient_id}}"):     "line 1: before the envelope",
		edit("\n", "\nSOAPAction: urn:c\n"): "line 2: before the envelope",
		"SOAPAction: urn:a":                 "SOAP 1.1 Envelope",
		edit("xmlsoap.org", "example"):      "SOAP 1.1 Envelope",
		edit("</s:Body>", "<a/></s:Body>"):  "one element",
		edit("<s:Body>", "<s:Header><Action>urn:c</Action></s:Header><s:Body>"):   "differs",
		edit("<s:Envelope", `<?xml version="1.0" encoding="latin1"?><s:Envelope`): "UTF-8",
		edit("<s:Envelope", `<!DOCTYPE a><s:Envelope`):                            "DOCTYPE",
		sound + "x":                               "outside the Envelope",
		sound + strings.Repeat(" ", maxTemplate):  "64 KiB",
		withBody("citt\xe0"):                      "UTF-8",
		withBody("{{.PatientID}}"):                "line 4: the placeholders are",
		withBody("{{patient_id}"):                 "line 4: {{ is not closed",
		withBody("{{patient_id}}\n{opposed_at}"):  "line 5: a placeholder needs two braces",
		withBody("{{patient_id}}}"):               "two braces",
		withBody("date}}"):                        "two braces",
		withBody("{{opposed_at yyyy-mm-dd}}"):     "mm the minutes",
		withBody("{{opposed_at yyyyMMddHHMMss}}"): "mm the minutes",
		withBody("{{opposed_at YYYY}}"):           "pattern",
		withBody("{{opposed_at HH:mmZ}}"):         "only {{opposed_at_utc}}",
		withBody("{{patient_id}}^^^&1.2&ISO"):     "line 4: the XML is not well formed",
		withBody("<{{patient_id}}/>"):             "line 4: the XML is not well formed",
		withBody("<n:P>{{patient_id}}</n:P>"):     "prefix n is not declared",
		withBody(`<P a="{{patient_id}}" a="b"/>`): "repeated",
		withBody("<!-- {{patient_id}} -->"):       "must hold {{patient_id}}",
	} {
		if _, err := ParseTemplate(source); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.300s: got %v, want %q", source, err, cause)
		}
	}
}

func TestATemplateSaysWhichResponseAcknowledgesIt(t *testing.T) {
	derived, named := parsed(t, withBody("{{patient_id}}")), parsed(t, "Response: {urn:c}Esito\n"+withBody("{{patient_id}}"))
	for answer, by := range map[string]*Template{
		`<TellResponse xmlns="urn:b">` + statusSuccess + `</TellResponse>`: derived,
		`<Esito xmlns="urn:c">` + statusSuccess + `</Esito>`:               named,
		`<TellRequest xmlns="urn:b">` + statusSuccess + `</TellRequest>`:   nil,
	} {
		for _, template := range []*Template{derived, named} {
			if failure := judge(http.StatusOK, []byte(inEnvelope(answer)), template.response); (failure == nil) != (template == by) {
				t.Errorf("%s, expecting %v: got %v", answer, template.response, failure)
			}
		}
	}
}

func TestAStoredTemplateThatNoLongerParsesSendsNothing(t *testing.T) {
	s := newScene(t)
	region := s.region("030", 1)
	s.exec(`INSERT INTO message_templates VALUES ('030', 'broken')`)
	s.once()
	if region.Calls() > 0 || !s.holds(`SELECT row_to_json(outbox)::text LIKE '%faulty template%' FROM outbox`) {
		t.Errorf("got %d calls and %+v", region.Calls(), s.status("030"))
	}
}

func FuzzATemplateThatLoadsMakesASoundMessageForAnyone(f *testing.F) {
	national, err := os.ReadFile("../../../docs/notification-national.template")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(builtIn)
	f.Add(string(national))
	f.Fuzz(func(t *testing.T, source string) {
		if template, err := ParseTemplate(source); err == nil && soap11.CheckShape(newDecoder(template.envelope(lastSecond, "030")), errNotSOAP) != nil {
			t.Errorf("made %s", template.envelope(lastSecond, "030"))
		}
	})
}
