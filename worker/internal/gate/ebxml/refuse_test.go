package ebxml_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/worker/internal/gate/ebxml"
)

func inUTF16(text string) string {
	encoded := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = append(encoded, byte(unit), byte(unit>>8))
	}
	return string(encoded)
}

// refusedWhole maps a part of each cause to the messages that must be refused with it.
var refusedWhole = map[string][]message{
	"send SOAP 1.2": {
		{"no media type", "", sample},
		{"SOAP 1.1's media type", "text/xml", sample},
		{"Fast Infoset", "application/soap+fastinfoset", sample},
		{"two charsets", soapOnly + "; charset=utf-7; charset=utf-8", sample},
		{"a starred charset", soapOnly + "; charset=utf-7; charset*=utf-8''utf-8", sample},
		{"a charset in pieces", soapOnly + "; charset=utf-8; charset*0 =utf-7", sample},
		{"an MTOM part that is no XML", mtom, strings.Replace(packed(sample), "xop+xml", "pdf", 1)},
	},
	"quotes any URI": {{"a bare action", soapOnly + "; action=" + action, sample}},
	"UTF-8": {
		{"another charset", soapOnly + "; charset=utf-7", sample},
		{"another charset in the part", mtom, strings.Replace(packed(sample), "charset=UTF-8", "charset=IBM037", 1)},
		{"another declared encoding", soapOnly, edit(`encoding="UTF-8"`, `encoding = "UTF-7"`)},
		{"UTF-16", soapOnly, inUTF16(sample)},
		{"UTF-16 without a mark", soapOnly, inUTF16(sample)[2:]},
		{"Latin-1 in a comment", soapOnly, before(beside, "<!-- citt\xe0 -->")},
	},
	"envelope alone": {
		{"an attachment", mtom, partHead + "\r\n" + sample + "\r\n" + packed(sample)},
		{"a preamble", mtom, sample + "\r\n" + packed(sample)},
		{"an epilogue", mtom, packed(sample) + sample},
		{"a part under another boundary", mtom, packed(before(beside, "<![CDATA[\r\n--other\r\n]]>"))},
		{"quoted-printable", mtom, partHead + "Content-Transfer-Encoding: quoted-printable\r\n\r\n" + sample + "\r\n--edge--"},
		{"a header that ends twice", mtom, partHead + "\n" + object + "\r\n\r\n" + sample + "\r\n--edge--"},
		{"no end", mtom, partHead + "\r\n" + sample},
	},
	"XOP": {{"a value by reference", mtom, packed(edit("20190228", `<Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:1"/>`))}},
	"DOCTYPE": {
		{"an entity", soapOnly, before("<soap:Envelope", `<!DOCTYPE x [<!ENTITY a "b">]>`)},
		{"a processing instruction", soapOnly, before(beside, "<?do it?>")},
	},
	"not well formed": {
		{"cut short", soapOnly, sample[:len(sample)/2]},
		{"a bare ampersand", soapOnly, edit("^^^&amp;", "^^^&"+patient)},
	},
	"one XML element": {
		{"nothing", soapOnly, ""},
		{"two envelopes", soapOnly, sample + piece("<soap:Envelope", "</soap:Envelope>")},
		{"text after the end", soapOnly, sample + "more"},
	},
	"attribute is repeated": {{"two values", soapOnly, edit(`id="Document1.patient"`, `id="Document1.patient" value="x"`)}},
	"more than 32 deep":     {{"deep", soapOnly, before("</soap:Header>", strings.Repeat("<a>", 31)+strings.Repeat("</a>", 31))}},
	"200000 elements":       {{"wide", soapOnly, before("</soap:Header>", strings.Repeat("<a/>", 200_000))}},
	"64 attributes":         {{"laden", soapOnly, before("</soap:Header>", "<a"+strings.Repeat(` b=""`, 65)+"/>")}},
	"256 KiB":               {{"a long tag", soapOnly, before("</soap:Header>", "<a"+strings.Repeat(` b=""`, 60_000)+"/>")}},
	"larger than":           {{"long", soapOnly, sample + strings.Repeat(" ", ebxml.MaxBytes)}},
	"1000 documents":        {{"many", soapOnly, string(xds.Submission(make([]xds.Document, 1001)...))}},
	"SOAP 1.2 Envelope":     {{"SOAP 1.1", soapOnly, edit("http://www.w3.org/2003/05/soap-envelope", "http://schemas.xmlsoap.org/soap/envelope/")}},
	"one Body":              {{"two bodies", soapOnly, before("</soap:Envelope>", "<soap:Body>"+submission+"</soap:Body>")}},
	"one element":           {{"two submissions", soapOnly, edit(submission, submission+submission)}},
	"one SubmitObjectsRequest": {
		{"ITI-41's wrapper", soapOnly, edit(submission, "<ProvideAndRegisterDocumentSetRequest>"+submission+"</ProvideAndRegisterDocumentSetRequest>")},
	},
	"Header holds": {{"a submission in the header", soapOnly, before("</soap:Header>", "<a>"+submission+"</a>")}},
	"the action must be": {
		{"no action", soapOnly, edit(header, "")},
		{"another action", xds.ContentType, edit(action, "urn:ihe:iti:2010:UpdateDocumentSet")},
		{"another action in the media type", soapOnly + `; action="urn:other"`, sample},
		{"another action in MTOM's", `multipart/related; boundary=edge; start-info="application/soap+xml; action=\"urn:other\""`, packed(sample)},
		{"a second action", soapOnly, before("</soap:Header>", `<Action xmlns="urn:older">urn:other</Action>`)},
	},
	"does not put there": {
		{"a document in a package", soapOnly, edit(beside, beside+"<rim:RegistryObjectList>"+object+"</rim:RegistryObjectList>")},
		{"a document in a document", soapOnly, before(inDocument, object)},
		{"a document in a value", soapOnly, edit("Original", object)},
		{"a document outside the list", soapOnly, before("</lcm:SubmitObjectsRequest>", object)},
		{"a document of another namespace", soapOnly, before(beside, `<ExtrinsicObject xmlns="urn:other" id="x"/>`)},
		{"a document as a plain object", soapOnly, before(beside, `<rim:RegistryObject id="x"/>`)},
		{"an element named after a person", soapOnly, before(beside, "<"+patient+"/>")},
	},
	"xsi:type": {
		{"a package retyped", soapOnly, edit(`id="Set">`, `id="Set" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="rim:ExtrinsicObjectType">`)},
		{"a second value under a prefix", soapOnly, edit(`id="Document1.patient"`, `id="Document1.patient" rim:value="x"`)},
	},
	"holds text":             {{"an escaped document", soapOnly, before(beside, "<![CDATA["+object+"]]>")}},
	"one RegistryObjectList": {{"two lists", soapOnly, before(beside, "</rim:RegistryObjectList><rim:RegistryObjectList>")}},
	"no document":            {{"an empty list", soapOnly, edit(piece("<rim:RegistryObjectList>", "</rim:RegistryObjectList>"), "<rim:RegistryObjectList/>")}},
	"an id of its own": {
		{"one id twice", soapOnly, before(beside, strings.ReplaceAll(object, "Document1", "DOCUMENT1"))},
		{"no id", soapOnly, edit(`ExtrinsicObject id="Document1"`, "ExtrinsicObject")},
	},
	"the document that it names": {
		{"a patient for a stored document", soapOnly, before(beside, strings.ReplaceAll(identifier, "Document1", "urn:uuid:0"))},
		{"a patient inside another document", soapOnly, before(beside, `<rim:ExtrinsicObject id="x">`+identifier+"</rim:ExtrinsicObject>")},
		{"a type inside the package", soapOnly, edit(beside, beside+typeCode)},
	},
}

func TestWhatAnotherReaderMightSeeDifferentlyIsRefusedWithItsCause(t *testing.T) {
	for cause, messages := range refusedWhole {
		for _, m := range messages {
			request, err := ebxml.Read(m.contentType, []byte(m.body))
			if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), patient) || request.Entries != nil {
				t.Errorf("%s: got %d entries and %v, want %q", m.name, len(request.Entries), err, cause)
			}
		}
	}
}

var refusedDocument = map[string][]string{
	"0 patient identifiers":   {edit(identifier, "")},
	"2 patient identifiers":   {edit(identifier, identifier+identifier), before(beside, strings.Replace(identifier, "58a6f841", "58A6F841", 1))},
	"the form ID^^^&OID&ISO":  {edit("^^^", "^"), edit("&amp;ISO", ""), edit("&amp;ISO", "&amp;ISO~"+patient+"^^^&amp;1.2&amp;ISO")},
	"check letter":            {edit(patient, "TSTSMN63A01F205A")},
	"ENI":                     {edit(patient, "ENI1202010000001")},
	"OID of a fiscal code":    {edit("2.9.4.3.2&", "2.9.2.120.4.1&")},
	"OID of an STP code":      {edit(patient, "STP1202010000001")},
	"more than one type":      {before(beside, strings.Replace(typeCode, "11502-2", "57833-6", 1))},
	"creationTime is missing": {edit(`"creationTime"`, `"other"`)},
	"must appear once":        {before(inDocument, `<rim:Slot name="creationTime"><rim:ValueList/></rim:Slot>`), before(inDocument, slot("creationTime", "2021")), edit("serviceStopTime", "ServiceStopTime")},
	"one value, in one piece": {edit(slot("serviceStopTime", "20190228"), slot("serviceStopTime", "2021", "2019")), edit("20190228", ""), edit("20190228", "2020<!-- -->0601")},
	"as yyyyMMddHHmmss": {edit("20190228", "20190229"), edit("20190228", "2019022"), edit("20190228", "2021-02-28"),
		edit("20190228", "20210228100000+0100"), edit("20190228", "20210228100000.5"), edit("201902<", "202113<")},
	"true or false": {before(inDocument, slot("urn:pregresso:priorConsent", "yes"))},
}

func TestADocumentThatCannotBeReadCarriesItsCause(t *testing.T) {
	for cause, bodies := range refusedDocument {
		for i, body := range bodies {
			request, err := ebxml.Read(soapOnly, []byte(body))
			if err != nil || len(request.Entries) != 1 || !strings.Contains(fmt.Sprint(cmp.Or(request.Entries[0].Err, request.Entries[0].PatientErr)), cause) {
				t.Errorf("%s, case %d: got %+v, %v", cause, i, request.Entries, err)
			}
		}
	}
}
