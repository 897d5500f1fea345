package format

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// part is an XML file, read one element at a time.
type part struct {
	*xml.Decoder
	allowance *allowance
	depth     int
}

func newPart(content io.Reader) *part {
	limited := &allowance{from: fromUTF16(content), left: maxStyles}
	decoder := xml.NewDecoder(limited)
	decoder.CharsetReader = func(name string, text io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf") { // Decoded already.
			return text, nil
		}
		return charmap.Windows1252.NewDecoder().Reader(text), nil
	}
	return &part{Decoder: decoder, allowance: limited}
}

// seek goes to the next element with one of the names. It gives [io.EOF] at the end of the element
// called within, or else only at the end of well-formed XML whose checksum matched.
func (p *part) seek(within string, names ...string) (xml.StartElement, error) {
	for p.depth < maxDepth {
		p.allowance.left = maxElement
		token, err := p.Token()
		if errors.Is(err, io.EOF) {
			return xml.StartElement{}, io.EOF
		} else if err != nil {
			return xml.StartElement{}, damaged(err)
		}
		switch element := token.(type) {
		case xml.StartElement:
			if p.depth++; slices.Contains(names, element.Name.Local) {
				return element, nil
			}
		case xml.EndElement:
			if p.depth--; element.Name.Local == within {
				return xml.StartElement{}, io.EOF
			}
		}
	}
	return xml.StartElement{}, errTooBig
}

// decodeNext decodes the element that [part.seek] finds.
func (p *part) decodeNext(within, name string, into any) error {
	element, err := p.seek(within, name)
	if err != nil {
		return err
	}
	p.depth--
	if err := p.DecodeElement(into, &element); err != nil {
		return damaged(err)
	}
	return nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// prose is all the text in an element, whatever styles and links it is wrapped in.
type prose string

func (p *prose) UnmarshalXML(decoder *xml.Decoder, _ xml.StartElement) error {
	var text strings.Builder
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if depth++; slices.Contains([]string{"s", "tab", "line-break"}, token.Name.Local) { // OpenDocument's blanks.
				text.WriteByte(' ')
			}
		case xml.EndElement:
			depth--
		}
	}
	*p = prose(text.String())
	return nil
}
