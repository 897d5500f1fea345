package ebxml

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"
)

// ContentType is the media type of a [Request.Failure] and a [Fault].
const ContentType = soapMedia + "; charset=utf-8"

// Error codes. The first two are our own, the others IHE's.
const (
	Blocked      = "PregressoBlocked"
	Pending      = "PregressoPending"
	BadMetadata  = "XDSRegistryMetadataError"
	Busy         = "XDSRegistryBusy"
	NotAvailable = "XDSRegistryNotAvailable"
)

const (
	severity     = "urn:oasis:names:tc:ebxml-regrep:ErrorSeverityType:Error"
	statusPrefix = "urn:oasis:names:tc:ebxml-regrep:ResponseStatusType:"
)

// Error is a RegistryError.
type Error struct {
	Code, Context string
	Location      string // The document's id, if the error is about one.
}

// Failure refuses a whole request, in the response that its transaction has.
func (r Request) Failure(errs ...Error) []byte {
	var list strings.Builder
	for _, e := range errs {
		fmt.Fprintf(&list, `
        <rs:RegistryError errorCode="%s" severity="%s" codeContext="%s"`, escape(e.Code), severity, escape(e.Context))
		if e.Location != "" {
			fmt.Fprintf(&list, ` location="%s"`, escape(e.Location))
		}
		list.WriteString("/>")
	}
	name, spaces, objects := "rs:RegistryResponse", "", ""
	if r.IsQuery() {
		name, spaces = "query:AdhocQueryResponse", ` xmlns:query="`+querySpace+`"`
		objects = `<RegistryObjectList xmlns="` + rimSpace + `"/>`
	}
	action := strings.TrimSuffix(cmp.Or(r.action, registerAction), "Request") + "Response"
	return answer(action, r.MessageID, fmt.Sprintf(`<%s xmlns:rs="%s"%s status="%sFailure">
      <rs:RegistryErrorList highestSeverity="%s">%s
      </rs:RegistryErrorList>%s
    </%[1]s>`, name, rsSpace, spaces, statusPrefix, severity, list.String(), objects))
}

// Fault blames the sender for a message that is none of the transactions.
func Fault(messageID, reason string) []byte {
	return answer(wsaSpace+"/soap/fault", messageID, fmt.Sprintf(`<soap:Fault>
      <soap:Code><soap:Value>soap:Sender</soap:Value></soap:Code>
      <soap:Reason><soap:Text xml:lang="en">%s</soap:Text></soap:Reason>
    </soap:Fault>`, escape(reason)))
}

func answer(action, messageID, body string) []byte {
	relation := ""
	if messageID != "" {
		relation = "<wsa:RelatesTo>" + escape(messageID) + "</wsa:RelatesTo>"
	}
	return fmt.Appendf(nil, `%s<soap:Envelope xmlns:soap="%s" xmlns:wsa="%s">
  <soap:Header><wsa:Action>%s</wsa:Action>%s</soap:Header>
  <soap:Body>
    %s
  </soap:Body>
</soap:Envelope>
`, xml.Header, soapSpace, wsaSpace, action, relation, body)
}

func escape(text string) string {
	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, []byte(text)) // A buffer never fails.
	return escaped.String()
}
