// Package consentquery is the wire format of the national ConsentQuery, in SOAP 1.1, as
// docs/consent.wsdl describes it. Errors never quote the request.
package consentquery

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"pregresso/worker/internal/soap11"
)

// MaxBytes leaves room for a signed SAML assertion.
const MaxBytes = 1 << 20

const (
	wsaSpace = "http://www.w3.org/2005/08/addressing"
	space    = "http://www.fascicolosanitario.gov.it/schema/typeSchemaCommunicationConsent"

	maxValue = 256 // The longest text that an answer repeats.
)

// Request asks for one person's consents.
type Request struct {
	MessageID string
	PatientID string // As the caller wrote it.
}

// envelope has slices where one element is expected, so that a second cannot hide behind the first.
type envelope struct {
	XMLName   xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
	MessageID string   `xml:"Header>MessageID"`
	Body      struct {
		Content []struct {
			XMLName    xml.Name
			PatientIDs []string `xml:"PatientId"`
		} `xml:",any"`
	} `xml:"http://schemas.xmlsoap.org/soap/envelope/ Body"`
}

var errNotSOAP = errors.New("the body must be one well-formed SOAP 1.1 Envelope, in UTF-8")

// Read reads an HTTP body. It passes over security tokens in the header.
func Read(body []byte) (Request, error) {
	if err := soap11.CheckShape(xml.NewDecoder(bytes.NewReader(body)), errNotSOAP); err != nil {
		return Request{}, err
	}
	var e envelope
	if xml.Unmarshal(body, &e) != nil {
		return Request{}, errNotSOAP
	}
	content := e.Body.Content
	if len(content) != 1 || content[0].XMLName != (xml.Name{Space: space, Local: "ConsentQueryRequest"}) {
		return Request{}, errors.New("the Body must hold one ConsentQueryRequest, of the namespace " + space)
	}
	if len(content[0].PatientIDs) != 1 {
		return Request{}, errors.New("the request must hold one PatientId")
	}
	request := Request{strings.TrimSpace(e.MessageID), strings.TrimSpace(content[0].PatientIDs[0])}
	if len(request.MessageID) > maxValue || len(request.PatientID) > maxValue {
		return Request{}, fmt.Errorf("PatientId and MessageID are at most %d bytes each", maxValue)
	}
	return request, nil
}
