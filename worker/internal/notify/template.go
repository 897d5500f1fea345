package notify

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"pregresso/shared/ident"
)

const maxTemplate = 64 << 10

// builtIn is the message that docs/notification.wsdl describes.
const builtIn = "SOAPAction: urn:pregresso:notification:1:notifyOppPregresso\n\n" + xml.Header +
	`<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:wsa="http://www.w3.org/2005/08/addressing">` +
	`<soap:Header><wsa:Action>urn:pregresso:notification:1:notifyOppPregresso</wsa:Action>` +
	`<wsa:MessageID>urn:uuid:{{message_id}}</wsa:MessageID></soap:Header>` +
	`<soap:Body><NotifyOppPregresso xmlns="urn:pregresso:notification:1"><PatientId>{{patient_id}}</PatientId>` +
	`<OppositionDate>{{opposed_at}}</OppositionDate><OppositionValue>true</OppositionValue></NotifyOppPregresso></soap:Body></soap:Envelope>`

var (
	actionLine   = regexp.MustCompile(`^(?i:SOAPAction):\s*(?:"([!#-~]{0,500})"|([!#-~]{1,500}))$`)
	responseLine = regexp.MustCompile(`^(?i:Response):\s*\{([^{}\s]+)\}([\w.-]+)$`)
	// strayBrace finds what is left of a mistyped placeholder, which would be sent as text.
	strayBrace = regexp.MustCompile(`(?i)\{\s*(patient_|opposed_|message_|region\b)|\}\}|^\}|\{$`)
)

// Template is the shape of a notification. It has placeholders and no logic, so one that makes a
// sound message for one person does so for everyone, and the same bytes on every attempt.
type Template struct {
	source   string
	action   string
	response xml.Name // The element that answers this request.
	texts    []string // What stands before, between and after the fields.
	fields   []field
}

// ParseTemplate reads header lines, an empty line and a SOAP 1.1 envelope, and tries the result.
func ParseTemplate(source string) (*Template, error) {
	switch {
	case len(source) > maxTemplate:
		return nil, fmt.Errorf("the template is larger than %d KiB", maxTemplate>>10)
	case !utf8.ValidString(source) || strings.ContainsRune(source, 0):
		return nil, errors.New("the template must be saved as UTF-8")
	}
	t := &Template{source: strings.ReplaceAll(strings.TrimPrefix(source, "\uFEFF"), "\r\n", "\n")}
	body, line, err := t.readHeader()
	if err == nil {
		err = t.readBody(strings.TrimSpace(body), line)
	}
	if err == nil {
		err = t.try(line)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// readHeader returns the envelope, and the number of its first line.
func (t *Template) readHeader() (body string, number int, err error) {
	body, hasAction := t.source, false
	for number = 1; body != ""; number++ {
		line, rest, _ := strings.Cut(body, "\n")
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "<") {
			break
		}
		action, response := actionLine.FindStringSubmatch(line), responseLine.FindStringSubmatch(line)
		switch {
		case line == "", line[0] == '#', strings.EqualFold(line, "Content-Type: "+contentType):
		case action != nil && !hasAction && !strings.Contains(line, "{{"):
			t.action, hasAction = action[1]+action[2], true
		case response != nil && t.response.Local == "":
			t.response = xml.Name{Space: response[1], Local: response[2]}
		default:
			return "", 0, fmt.Errorf("line %d: before the envelope come only `SOAPAction: URI` and `Response: {NAMESPACE}NAME`, once each, and # comments", number)
		}
		body = rest
	}
	if !hasAction {
		return "", 0, errors.New("the template must begin with a line such as `SOAPAction: urn:fse:NotifyOppPregresso`")
	}
	return body, number, nil
}

func (t *Template) readBody(body string, line int) error {
	for {
		text, rest, more := strings.Cut(body, "{{")
		if at := strayBrace.FindStringIndex(text); at != nil {
			return fmt.Errorf("line %d: a placeholder needs two braces on each side", line+strings.Count(text[:at[0]], "\n"))
		}
		if t.texts = append(t.texts, text); !more {
			return nil
		}
		line += strings.Count(text, "\n")
		placeholder, rest, closed := strings.Cut(rest, "}}")
		if !closed || strings.Contains(placeholder, "\n") {
			return fmt.Errorf("line %d: {{ is not closed by }}", line)
		}
		f, err := parseField(placeholder)
		if err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
		t.fields, body = append(t.fields, f), rest
	}
}

func (t *Template) envelope(m Message, region ident.Region) []byte {
	b := bytes.NewBuffer(make([]byte, 0, len(t.source)+64))
	for i, value := range t.fields {
		b.WriteString(t.texts[i])
		xml.Escape(b, []byte(value(m, region)))
	}
	b.WriteString(t.texts[len(t.fields)])
	return b.Bytes()
}

// Source is the text that the template was parsed from.
func (t *Template) Source() string { return strings.TrimSpace(t.source) }

// Show is the headers that matter and the very body that a region would get.
func (t *Template) Show(m Message, region ident.Region) string {
	return fmt.Sprintf("Content-Type: %s\nSOAPAction: \"%s\"\n\n%s", contentType, t.action, t.envelope(m, region))
}
