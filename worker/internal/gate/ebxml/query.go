package ebxml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"
)

// QueryContentType is the media type of [Request.GetDocuments].
const QueryContentType = ContentType + `; action="` + queryAction + `"`

// GetDocuments is the ITI-18 query for the documents with these ids. It carries the request's own
// security tokens, so the registry tells the gate only what it would tell the caller.
func (r Request) GetDocuments(address string, ids []string) []byte {
	var values strings.Builder
	for _, id := range ids {
		values.WriteString("<Value>('" + escape(id) + "')</Value>")
	}
	prefixes, tokens := r.security()
	return fmt.Appendf(nil, `%[1]s<query-soap:Envelope xmlns:query-soap="%[2]s">
  <query-soap:Header%[3]s>
    <Action xmlns="%[4]s">%[5]s</Action>
    <MessageID xmlns="%[4]s">urn:uuid:%[6]s</MessageID>
    <To xmlns="%[4]s">%[7]s</To>%[8]s
  </query-soap:Header>
  <query-soap:Body>
    <query:AdhocQueryRequest xmlns:query="%[9]s" xmlns="%[10]s">
      <query:ResponseOption returnType="LeafClass" returnComposedObjects="true"/>
      <AdhocQuery id="urn:uuid:5c4f972b-d56b-40ac-a5fc-c8ca9b40b9d4">
        <Slot name="$XDSDocumentEntryEntryUUID"><ValueList>%[11]s</ValueList></Slot>
      </AdhocQuery>
    </query:AdhocQueryRequest>
  </query-soap:Body>
</query-soap:Envelope>
`, xml.Header, soapSpace, prefixes, wsaSpace, queryAction, uuid.New(), escape(address), tokens, querySpace, rimSpace, values.String())
}

// security returns the Security headers to the byte, since they are signed, and the namespace
// declarations that they inherit.
func (r Request) security() (prefixes, tokens string) {
	for _, block := range r.header.children {
		if block.name.Local == "Security" {
			tokens += string(block.source)
		}
	}
	inherited := map[string]string{}
	for _, attr := range slices.Concat(r.envelope.attrs, r.header.attrs) {
		if attr.Name.Space == "xmlns" {
			inherited["xmlns:"+attr.Name.Local] = attr.Value
		} else if attr.Name == (xml.Name{Local: "xmlns"}) {
			inherited["xmlns"] = attr.Value
		}
	}
	for _, name := range slices.Sorted(maps.Keys(inherited)) {
		prefixes += fmt.Sprintf(` %s="%s"`, name, escape(inherited[name]))
	}
	return prefixes, tokens
}

// ReadDocuments reads the registry's answer to [Request.GetDocuments].
func ReadDocuments(contentType string, body []byte) ([]Entry, error) {
	if strings.HasPrefix(strings.ToLower(contentType), "multipart/") {
		var err error
		if body, _, err = unpack(contentType, body); err != nil {
			return nil, err
		}
	}
	envelope, err := parse(body)
	if err != nil {
		return nil, err
	}
	_, response, err := open(envelope)
	if err != nil {
		return nil, err
	}
	lists := response.all(named("RegistryObjectList"))
	switch {
	case response.name != (xml.Name{Space: querySpace, Local: "AdhocQueryResponse"}):
		return nil, errors.New("the Body holds no AdhocQueryResponse")
	case foundNothing(response):
		return nil, nil
	case response.attr("status") != statusPrefix+"Success":
		return nil, errors.New("the status is not Success" + firstErrorCode(response))
	case len(lists) > 1:
		return nil, errors.New("there is more than one RegistryObjectList")
	case len(lists) == 0:
		return nil, nil
	}
	return readDocuments(lists[0])
}

// foundNothing knows the error that the national Gateway takes for an empty result.
func foundNothing(response *element) bool {
	lists := response.all(xml.Name{Space: rsSpace, Local: "RegistryErrorList"})
	return len(lists) == 1 && len(lists[0].children) == 1 && lists[0].children[0].attr("codeContext") == "No results from the query"
}

// plainCode has too few digits to be a patient's identifier.
var plainCode = regexp.MustCompile(`^[A-Za-z_.-]{0,60}[0-9]{0,5}$`)

// firstErrorCode leaves out the error's context, which often names the patient.
func firstErrorCode(response *element) string {
	for _, list := range response.all(xml.Name{Space: rsSpace, Local: "RegistryErrorList"}) {
		for _, e := range list.children {
			if code := e.attr("errorCode"); code != "" && plainCode.MatchString(code) {
				return ", and the error is " + code
			}
		}
	}
	return ""
}
