package consentquery

import (
	"encoding/xml"
	"fmt"
	"strings"

	"pregresso/worker/internal/soap11"
)

// ContentType is the media type of every answer.
const ContentType = "text/xml; charset=utf-8"

// Error codes. They are our own: the national ones are not published.
const (
	BadIdentifier = "PregressoBadIdentifier"
	Busy          = "PregressoBusy"
	NotAvailable  = "PregressoNotAvailable"
)

// Success states the opposition, which is consent C4. The national schema wants two consents or
// more, but a made-up one would prevail over what the person really chose.
func (r Request) Success(opposed bool) []byte {
	return r.respond(fmt.Sprintf(`<Status>Success</Status>
      <PatientId>%s</PatientId>
      <ConsentList>
        <Consent name="C4"><value>%t</value><note>Opposizione al pregresso</note></Consent>
      </ConsentList>`, escape(r.PatientID), opposed))
}

// Failure states no consent at all.
func (r Request) Failure(code, cause string) []byte {
	return r.respond(fmt.Sprintf(`<Status>Failure</Status>
      <Error errorCode="%s" codeContext="%s"/>`, escape(code), escape(cause)))
}

// Fault blames the sender for a message that is not a ConsentQuery.
func Fault(reason string) []byte {
	return wrap("", "<soap:Fault><faultcode>soap:Client</faultcode><faultstring>"+escape(reason)+"</faultstring></soap:Fault>")
}

func (r Request) respond(fields string) []byte {
	header := ""
	if r.MessageID != "" {
		header = fmt.Sprintf("\n  <soap:Header><RelatesTo xmlns=%q>%s</RelatesTo></soap:Header>", wsaSpace, escape(r.MessageID))
	}
	return wrap(header, fmt.Sprintf(`<ConsentQueryResponse xmlns="%s">
      %s
    </ConsentQueryResponse>`, space, fields))
}

func wrap(header, body string) []byte {
	return fmt.Appendf(nil, `%s<soap:Envelope xmlns:soap="%s">%s
  <soap:Body>
    %s
  </soap:Body>
</soap:Envelope>
`, xml.Header, soap11.Space, header, body)
}

func escape(text string) string {
	var escaped strings.Builder
	xml.Escape(&escaped, []byte(text))
	return escaped.String()
}
