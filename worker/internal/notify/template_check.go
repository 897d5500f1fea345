package notify

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"pregresso/worker/internal/soap11"
)

// node is any element of a trial message.
type node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []node     `xml:",any"`
}

// try checks the message that the template makes, whose first line has the given number.
func (t *Template) try(line int) error {
	const patient = "97531864200" // Digits, which cannot begin a name: a placeholder in a tag then shows.
	trial := t.envelope(Message{PatientID: patient, MessageID: "0", OpposedAt: time.Unix(0, 0)}, "000")
	if err := checkTrial(trial); err != nil {
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return fmt.Errorf("line %d: the XML is not well formed: %s", line+syntax.Line-1, syntax.Msg)
		}
		return err
	}
	var envelope node
	if soap11.CheckShape(newDecoder(trial), errNotSOAP) != nil || xml.Unmarshal(trial, &envelope) != nil || envelope.XMLName != soap("Envelope") {
		return errors.New("after the header lines must come one SOAP 1.1 Envelope, of the namespace " + soap11.Space)
	}
	header, parts := node{}, envelope.Children
	if len(parts) > 0 && parts[0].XMLName == soap("Header") {
		header, parts = parts[0], parts[1:]
	}
	if len(parts) != 1 || parts[0].XMLName != soap("Body") || len(parts[0].Children) != 1 {
		return errors.New("the Envelope must hold one Body with one element in it, after at most one Header")
	}
	request := parts[0].Children[0]
	if !request.mentions(patient) {
		return errors.New("the Body must hold {{patient_id}}, or the region cannot know who opposed")
	}
	for _, block := range header.Children {
		if block.XMLName.Local == "Action" && t.action != "" && strings.TrimSpace(block.Text) != t.action {
			return errors.New("the Header's Action differs from the SOAPAction line")
		}
	}
	if t.response.Local == "" {
		t.response = xml.Name{Space: request.XMLName.Space, Local: strings.TrimSuffix(request.XMLName.Local, "Request") + "Response"}
	}
	return nil
}

func soap(local string) xml.Name { return xml.Name{Space: soap11.Space, Local: local} }

func (n node) mentions(value string) bool {
	return strings.Contains(n.Text, value) ||
		slices.ContainsFunc(n.Attrs, func(a xml.Attr) bool { return strings.Contains(a.Value, value) }) ||
		slices.ContainsFunc(n.Children, func(child node) bool { return child.mentions(value) })
}

// checkTrial finds what encoding/xml lets pass and a region's parser would not.
func checkTrial(trial []byte) error {
	decoder := xml.NewDecoder(bytes.NewReader(trial))
	decoder.CharsetReader = func(string, io.Reader) (io.Reader, error) { return nil, errors.New("messages are sent in UTF-8") }
	declared := map[string]bool{"": true, "xmlns": true, "http://www.w3.org/XML/1998/namespace": true}
	for depth, first := 0, true; ; first = false {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		fault := ""
		switch token := token.(type) {
		case xml.StartElement:
			depth, fault = depth+1, tagFault(token, declared)
		case xml.EndElement:
			depth--
		case xml.CharData:
			if depth == 0 && len(bytes.TrimSpace(token)) > 0 {
				fault = "text stands outside the Envelope"
			}
		case xml.Directive:
			fault = "SOAP allows no DOCTYPE"
		case xml.ProcInst:
			if !first || token.Target != "xml" {
				fault = "<? can only open the XML declaration, which comes first"
			}
		}
		if line, _ := decoder.InputPos(); fault != "" {
			return &xml.SyntaxError{Msg: fault, Line: line}
		}
	}
}

// tagFault relies on the decoder's leaving an unknown prefix in place of its namespace.
func tagFault(tag xml.StartElement, declared map[string]bool) string {
	var names []xml.Name
	for _, attr := range tag.Attr {
		if slices.Contains(names, attr.Name) {
			return "the attribute " + attr.Name.Local + " is repeated"
		}
		names = append(names, attr.Name)
		if attr.Name.Space == "xmlns" || attr.Name.Local == "xmlns" {
			declared[attr.Value] = true
		}
	}
	for _, name := range append(names, tag.Name) {
		if !declared[name.Space] {
			return "the prefix " + name.Space + " is not declared"
		}
	}
	return ""
}
