package regions

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"net/http"
	"strings"
	"time"

	"pregresso/shared/ident"
)

// Notification is one message as a region read it.
type Notification struct {
	MessageID string
	PatientID ident.ID
	OpposedAt time.Time
	// National is set if it came in the inferred national shape. The region then answers in that shape.
	National bool
}

const ownSpace, nationalSpace = "urn:pregresso:notification:1", "http://www.fascicolosanitario.gov.it/schema/typeSchemaNotifyOppPregresso"

// readNotification shares no code with the worker, so that each is a check on the other.
func readNotification(w http.ResponseWriter, request *http.Request) (Notification, error) {
	if !strings.HasPrefix(request.Header.Get("Content-Type"), "text/xml") || request.Header.Get("SOAPAction") == "" {
		return Notification{}, errors.New("not a SOAP 1.1 request")
	}
	var envelope struct {
		XMLName xml.Name `xml:"http://schemas.xmlsoap.org/soap/envelope/ Envelope"`
		Header  struct {
			MessageID string `xml:"http://www.w3.org/2005/08/addressing MessageID"`
		}
		Body struct {
			Message struct {
				XMLName   xml.Name
				PatientID string    `xml:"PatientId"`
				Date      time.Time `xml:"OppositionDate"`
				Value     string    `xml:"OppositionValue"`
			} `xml:",any"`
		}
	}
	if err := xml.NewDecoder(http.MaxBytesReader(w, request.Body, 16<<10)).Decode(&envelope); err != nil {
		return Notification{}, errors.New("not a SOAP 1.1 envelope")
	}
	message := envelope.Body.Message
	national := message.XMLName == xml.Name{Space: nationalSpace, Local: "NotifyOppPregressoRequest"}
	if national {
		message.PatientID, _, _ = strings.Cut(message.PatientID, "^^^&")
	} else if message.XMLName != (xml.Name{Space: ownSpace, Local: "NotifyOppPregresso"}) {
		return Notification{}, errors.New("not a notification")
	}
	if envelope.Header.MessageID == "" || message.PatientID == "" || message.Date.IsZero() || message.Value != "true" {
		return Notification{}, errors.New("a field is missing, or the value is not true")
	}
	return Notification{envelope.Header.MessageID, ident.ID(message.PatientID), message.Date, national}, nil
}

func (n Notification) acknowledge(w http.ResponseWriter) { n.respond(w, "<Status>Success</Status>") }

func (n Notification) refuse(w http.ResponseWriter, code, description string) {
	fields := "<Status>Error</Status><ErrorCode>%s</ErrorCode><Description>%s</Description>"
	if n.National {
		fields = `<Status>Failure</Status><Error errorCode="%s" codeContext="%s"/>`
	}
	n.respond(w, fmt.Sprintf(fields, code, html.EscapeString(description)))
}

func (n Notification) respond(w http.ResponseWriter, fields string) {
	space := ownSpace
	if n.National {
		space = nationalSpace
	}
	soap(w, http.StatusOK, `<NotifyOppPregressoResponse xmlns="`+space+`">`+fields+`</NotifyOppPregressoResponse>`)
}

func soapFault(w http.ResponseWriter, code, text string) {
	soap(w, http.StatusInternalServerError,
		fmt.Sprintf(`<soap:Fault><faultcode>soap:%s</faultcode><faultstring>%s</faultstring></soap:Fault>`, code, html.EscapeString(text)))
}

func soap(w http.ResponseWriter, status int, body string) {
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	w.WriteHeader(status)
	fmt.Fprint(w, `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>`, body, `</soap:Body></soap:Envelope>`)
}
