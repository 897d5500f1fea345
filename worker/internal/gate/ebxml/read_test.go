package ebxml_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/worker/internal/gate/ebxml"
)

const (
	patient  = "TSTSMN63A01F205H"
	action   = "urn:ihe:iti:2007:RegisterDocumentSet-b"
	soapOnly = "application/soap+xml"
	mtom     = `multipart/related; type="application/xop+xml"; boundary=edge; start-info="application/soap+xml"`
	partHead = "--edge\r\nContent-Type: application/xop+xml; charset=UTF-8; type=\"application/soap+xml\"\r\n"

	inDocument = "<rim:Name>"
	beside     = `<rim:RegistryPackage id="Set">`
)

var (
	sample = string(xds.Submission(xds.Document{Patient: patient, Created: "20190301090000", ServiceStart: "201902", ServiceStop: "20190228"}))
	wanted = ebxml.Entry{ID: "Document1", Patient: patient, Created: "20190301090000", ServiceStart: "201902", ServiceStop: "20190228", LOINC: "11502-2"}

	object     = piece("<rim:ExtrinsicObject", "</rim:ExtrinsicObject>")
	typeCode   = piece(`<rim:Classification id="Document1.type"`, "</rim:Classification>")
	identifier = piece(`<rim:ExternalIdentifier id="Document1.patient"`, "/>")
	header     = piece("<soap:Header>", "</soap:Header>")
	submission = piece("<lcm:SubmitObjectsRequest", "</lcm:SubmitObjectsRequest>")
)

func piece(start, end string) string {
	rest := sample[strings.Index(sample, start):]
	return rest[:strings.Index(rest, end)+len(end)]
}

// edit makes replacements in the sample, in turn, and panics if one changes nothing.
func edit(pairs ...string) string {
	text := sample
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			panic("not in the sample: " + pair[0])
		}
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

func before(place, addition string) string { return edit(place, addition+place) }

func slot(name string, values ...string) string {
	return fmt.Sprintf(`<rim:Slot name="%s"><rim:ValueList><rim:Value>%s</rim:Value></rim:ValueList></rim:Slot>`,
		name, strings.Join(values, "</rim:Value><rim:Value>"))
}

func packed(envelope string) string { return partHead + "\r\n" + envelope + "\r\n--edge--\r\n" }

type message struct{ name, contentType, body string }

var equivalent = []message{
	{"as it is", xds.ContentType, sample},
	{"the action in the header alone", soapOnly, sample},
	{"the action in the media type alone", xds.ContentType, edit(header, "")},
	{"a byte order mark", soapOnly, "\uFEFF" + sample},
	{"no declaration", soapOnly, edit(piece("<?xml", "?>"), "")},
	{"other prefixes", soapOnly, edit("<rim:", "<", "</rim:", "</", "xmlns:rim", "xmlns")},
	{"the type beside the document", soapOnly, edit(typeCode, "", beside, typeCode+beside)},
	{"the type ahead of the document", soapOnly, edit(typeCode, "", "<rim:ExtrinsicObject", typeCode+"<rim:ExtrinsicObject")},
	{"the patient beside the document", soapOnly, edit(identifier, "", beside, identifier+beside)},
	{"a code in lower case with spaces", soapOnly, edit(patient, "tst smn 63a01 f205h")},
	{"a character reference", soapOnly, edit(patient, "&#84;"+patient[1:])},
	{"a UUID in upper case", soapOnly, edit("58a6f841", "58A6F841")},
	{"a value on its own line, in CDATA", soapOnly, edit("20190228", "\n <![CDATA[20190228]]>\n")},
	{"a document in a comment", soapOnly, before(beside, "<!-- "+object+" -->")},
	{"a security token", soapOnly, before("</soap:Header>", `<Security xmlns="urn:token" soap:mustUnderstand="1"><Assertion>x</Assertion></Security>`)},
	{"slots of others", soapOnly, before(inDocument, slot("sourcePatientInfo", "PID-3|x", "PID-8|M"))},
	{"consent denied", soapOnly, before(inDocument, slot("urn:pregresso:priorConsent", "false"))},
	{"consent declared for the set, not the document", soapOnly, edit(beside, beside+slot("urn:pregresso:priorConsent", "true"))},
	{"MTOM", mtom, packed(sample)},
	{"MTOM after an empty line", mtom, "\r\n" + partHead + "Content-Transfer-Encoding: binary\r\n\r\n" + sample + "\r\n--edge--"},
}

func TestEveryWayOfWritingOneSubmissionReadsTheSame(t *testing.T) {
	for _, m := range equivalent {
		request, err := ebxml.Read(m.contentType, []byte(m.body))
		if err != nil || len(request.Entries) != 1 || !reflect.DeepEqual(withoutText(request.Entries[0]), wanted) {
			t.Errorf("%s: %+v, %v", m.name, request.Entries, err)
		}
	}
}

// withoutText drops the one field in which the spelling shows.
func withoutText(entry ebxml.Entry) ebxml.Entry {
	entry.PatientText = ""
	return entry
}

func only(t *testing.T, body string) ebxml.Entry {
	t.Helper()
	request, err := ebxml.Read(soapOnly, []byte(body))
	if err != nil {
		t.Fatal(err)
	}
	if len(request.Entries) != 1 || request.Entries[0].Err != nil {
		t.Fatalf("got %+v", request.Entries)
	}
	return request.Entries[0]
}

func TestAnSTPCodeComesFromTheNationOrARegion(t *testing.T) {
	for _, branch := range []string{"2.9.4.3.17&", "2.9.2.120.4.1.1&"} {
		if entry := only(t, edit(patient, "STP1202010000001", "2.9.4.3.2&", branch)); entry.Patient != "STP1202010000001" {
			t.Errorf("under %s: %+v", branch, entry)
		}
	}
}

func TestOnlyATypeCodeOfLOINCCounts(t *testing.T) {
	for _, body := range []string{edit("2.16.840.1.113883.6.1", "1.2.3"), edit("f0306f51", "41a5887f"), edit(typeCode, "")} {
		if entry := only(t, body); entry.LOINC != "" {
			t.Errorf("read %q", entry.LOINC)
		}
	}
}

func TestASubmissionMayOnlyLinkStoredDocuments(t *testing.T) {
	if request, err := ebxml.Read(soapOnly, []byte(edit(object, ""))); err != nil || len(request.Entries) != 0 {
		t.Errorf("got %+v, %v", request, err)
	}
}

func TestAThousandDocumentsAreReadInOrder(t *testing.T) {
	documents := slices.Repeat([]xds.Document{{Patient: patient, Created: "2019"}}, ebxml.MaxDocuments)
	request, err := ebxml.Read(soapOnly, xds.Submission(documents...))
	if err != nil || len(request.Entries) != 1000 || request.Entries[999].ID != "Document1000" {
		t.Errorf("got %d entries, %v", len(request.Entries), err)
	}
}
