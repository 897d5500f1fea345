package notify

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"pregresso/worker/internal/soap11"
)

// This file reads a region's answer. The request comes from a [Template].

const (
	contentType = "text/xml; charset=utf-8"
	maxAnswer   = 64 << 10
)

// knownResponses count under any template: ours, and the national one as far as it is known.
var knownResponses = []xml.Name{
	{Space: "urn:pregresso:notification:1", Local: "NotifyOppPregressoResponse"},
	{Space: "http://www.fascicolosanitario.gov.it/schema/typeSchemaNotifyOppPregresso", Local: "NotifyOppPregressoResponse"},
}

// answer has slices where one element is expected, so that a second cannot hide behind the first.
type answer struct {
	XMLName xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
	Body    struct {
		Responses []outcome `xml:",any"`
		Fault     *struct {
			Code string `xml:"faultcode"`
			Text string `xml:"faultstring"`
		}
	} `xml:"http://schemas.xmlsoap.org/soap/envelope/ Body"`
}

// outcome is a response in either shape: ours has ErrorCode and Description, the national one Error.
type outcome struct {
	XMLName     xml.Name
	Status      []string
	ErrorCode   []string
	Description string
	Error       []struct {
		Code    string `xml:"errorCode,attr"`
		Context string `xml:"codeContext,attr"`
	}
}

// errNotSOAP hides the parser's own error, which quotes the answer.
var errNotSOAP = errors.New("not a SOAP 1.1 envelope")

// readAnswer returns nil and nil for the explicit status Success, and for nothing else.
func readAnswer(body []byte, expected []xml.Name) (*Failure, error) {
	if err := soap11.CheckShape(newDecoder(body), errNotSOAP); err != nil {
		return nil, err
	}
	var a answer
	if newDecoder(body).Decode(&a) != nil {
		return nil, errNotSOAP
	}
	if fault := a.Body.Fault; fault != nil {
		// SOAP 1.1 blames the message with Client, Client.Something and so on.
		refused := strings.HasPrefix(strings.TrimSpace(fault.Code[strings.Index(fault.Code, ":")+1:]), "Client")
		return &Failure{Cause: "SOAP fault", Code: plain(fault.Code), Description: plain(fault.Text), refused: refused}, nil
	}
	responses := slices.DeleteFunc(a.Body.Responses, func(o outcome) bool {
		return !slices.Contains(knownResponses, o.XMLName) && !slices.Contains(expected, o.XMLName)
	})
	if len(responses) != 1 || len(responses[0].Status) != 1 {
		return nil, errors.New("not one notification's response with one Status: check its name and namespace")
	}
	return responses[0].read()
}

func (o outcome) read() (*Failure, error) {
	code, description := strings.Join(o.ErrorCode, " "), o.Description
	for _, e := range o.Error { // The national schemas demand one, so a Success may have it empty.
		code, description = code+" "+e.Code, description+" "+e.Context
	}
	code = plain(code)
	switch status := strings.TrimSpace(o.Status[0]); {
	case status == "Error", status == "Failure":
		return &Failure{Cause: "refused", Code: code, Description: plain(description), refused: true}, nil
	case status != "Success":
		return nil, errors.New("the status is not Success, Failure or Error")
	case code != "":
		return nil, errors.New("the status is Success, but with the error code " + code)
	}
	return nil, nil
}

func newDecoder(body []byte) *xml.Decoder {
	decoder := xml.NewDecoder(bytes.NewReader(body))
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	return decoder
}
