// Package ebxml is the wire format of an IHE XDS document registry: ebXML in SOAP 1.2. It reads
// registrations (ITI-42), updates (ITI-57), queries (ITI-18) and deletions (ITI-62).
//
// The gate forwards the very bytes that it read, so the registry must not be able to find in them
// anything that this package did not. Whatever is unknown or could be read in two ways is refused.
// Errors never quote the request.
package ebxml

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
)

const (
	soapMedia = "application/soap+xml"

	soapSpace    = "http://www.w3.org/2003/05/soap-envelope"
	wsaSpace     = "http://www.w3.org/2005/08/addressing"
	xopSpace     = "http://www.w3.org/2004/08/xop/include"
	includeSpace = "http://www.w3.org/2001/XInclude"
	lcmSpace     = "urn:oasis:names:tc:ebxml-regrep:xsd:lcm:3.0"
	querySpace   = "urn:oasis:names:tc:ebxml-regrep:xsd:query:3.0"
	rimSpace     = "urn:oasis:names:tc:ebxml-regrep:xsd:rim:3.0"
	rsSpace      = "urn:oasis:names:tc:ebxml-regrep:xsd:rs:3.0"
)

// ErrMetadata marks a sound SOAP message whose content cannot be read as a whole.
var ErrMetadata = errors.New("unreadable metadata")

// Request is one transaction. Only a registration or an update has entries.
type Request struct {
	MessageID string
	Entries   []Entry

	action           string
	envelope, header *element
}

// Read reads an HTTP body. The request's MessageID is set as soon as it is known, even on an error.
func Read(contentType string, body []byte) (request Request, err error) {
	if len(body) > MaxBytes {
		return request, fmt.Errorf("the body is larger than %d bytes", MaxBytes)
	}
	source, actions, err := unpack(contentType, body)
	if err != nil {
		return request, err
	}
	envelope, err := parse(source)
	if err != nil {
		return request, err
	}
	header, content, err := open(envelope)
	if err != nil {
		return request, err
	}
	request.envelope, request.header = envelope, header
	if ids := header.all(xml.Name{Space: wsaSpace, Local: "MessageID"}); len(ids) == 1 && len(ids[0].text) <= maxReference {
		request.MessageID = ids[0].text
	}
	if request.action, err = readAction(header, content, actions); err != nil {
		return request, err
	}
	if err = checkGrammar(content); err == nil && content.name == submitBody {
		request.Entries, err = readSubmission(content)
	}
	if err != nil {
		return request, fmt.Errorf("%w: %w", ErrMetadata, err)
	}
	return request, nil
}

func soap(local string) xml.Name { return xml.Name{Space: soapSpace, Local: local} }

// open returns the envelope's header, which may be empty, and the one element of its body.
func open(envelope *element) (header, content *element, err error) {
	if envelope.name != soap("Envelope") {
		return nil, nil, errors.New("the root element must be a SOAP 1.2 Envelope")
	}
	header, parts := &element{}, envelope.children
	if len(parts) > 0 && parts[0].name == soap("Header") {
		header, parts = parts[0], parts[1:]
	}
	if len(parts) != 1 || parts[0].name != soap("Body") {
		return nil, nil, errors.New("the Envelope must hold one Body, after at most one Header")
	}
	if len(parts[0].children) != 1 {
		return nil, nil, errors.New("the Body must hold one element")
	}
	return header, parts[0].children[0], checkHeader(header)
}

// checkHeader lets security tokens and the like pass, but nothing that a search by name could
// mistake for the submission.
func checkHeader(parent *element) error {
	for _, e := range parent.children {
		if slices.Contains([]string{"Body", "SubmitObjectsRequest", "RegistryObjectList", "ExtrinsicObject"}, e.name.Local) ||
			e.name.Space == rimSpace || e.name.Space == lcmSpace {
			return e.errorf("the Header holds part of a submission")
		}
		if err := checkHeader(e); err != nil {
			return err
		}
	}
	return nil
}
