package xds

import (
	"encoding/xml"
	"fmt"
	"html"
)

// ConsentQuery is a region's question about a patient, with a made-up security token.
func ConsentQuery(patient string) []byte {
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Header>
    <Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd">
      <Assertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion" ID="made-up"/>
    </Security>
  </soap:Header>
  <soap:Body>
    <ConsentQueryRequest xmlns="http://www.fascicolosanitario.gov.it/schema/typeSchemaCommunicationConsent">
      <PatientId>%s</PatientId>
    </ConsentQueryRequest>
  </soap:Body>
</soap:Envelope>
`, html.EscapeString(patient))
}

// Consents is the answer to a [ConsentQuery].
type Consents struct {
	RelatesTo string `xml:"Header>RelatesTo"`
	Fault     string `xml:"Body>Fault>faultstring"`
	Status    string `xml:"Body>ConsentQueryResponse>Status"`
	PatientID string `xml:"Body>ConsentQueryResponse>PatientId"`
	List      []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:"value"`
	} `xml:"Body>ConsentQueryResponse>ConsentList>Consent"`
	Error struct {
		Code    string `xml:"errorCode,attr"`
		Context string `xml:"codeContext,attr"`
	} `xml:"Body>ConsentQueryResponse>Error"`
}

// ReadConsents reads the answer to a [ConsentQuery].
func ReadConsents(body []byte) (consents Consents, err error) {
	err = xml.Unmarshal(body, &consents)
	return consents, err
}

// Summary is "Fault", or the status followed by each consent as name=value and by any error code.
func (c Consents) Summary() string {
	if c.Fault != "" {
		return "Fault"
	}
	summary := c.Status
	for _, consent := range c.List {
		summary += " " + consent.Name + "=" + consent.Value
	}
	if c.Error.Code != "" {
		summary += " " + c.Error.Code
	}
	return summary
}
