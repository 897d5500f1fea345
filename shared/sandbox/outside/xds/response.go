package xds

import (
	"encoding/xml"
	"slices"
	"strings"
)

// Response is a RegistryResponse, an AdhocQueryResponse or a SOAP fault.
type Response struct {
	Action    string  `xml:"Header>Action"`
	RelatesTo string  `xml:"Header>RelatesTo"`
	Fault     string  `xml:"Body>Fault>Reason>Text"`
	Registry  Outcome `xml:"Body>RegistryResponse"`
	Query     Outcome `xml:"Body>AdhocQueryResponse"`
}

// Outcome is what the two kinds of response share.
type Outcome struct {
	Status string `xml:"status,attr"`
	Errors []struct {
		Code     string `xml:"errorCode,attr"`
		Context  string `xml:"codeContext,attr"`
		Location string `xml:"location,attr"`
	} `xml:"RegistryErrorList>RegistryError"`
}

// ReadResponse reads the answer to any of a registry's transactions.
func ReadResponse(body []byte) (response Response, err error) {
	err = xml.Unmarshal(body, &response)
	return response, err
}

// Summary is "Fault", "Success", or "Failure" followed by each error as code@location.
func (r Response) Summary() string {
	if r.Fault != "" {
		return "Fault"
	}
	summary := strings.TrimPrefix(r.Registry.Status+r.Query.Status, "urn:oasis:names:tc:ebxml-regrep:ResponseStatusType:")
	for _, e := range slices.Concat(r.Registry.Errors, r.Query.Errors) {
		summary += " " + strings.TrimSuffix(e.Code+"@"+e.Location, "@")
	}
	return summary
}
