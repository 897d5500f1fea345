// Package soap11 holds what the notification and the consent query share of SOAP 1.1.
package soap11

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// Space is the envelope's namespace.
const Space = "http://schemas.xmlsoap.org/soap/envelope/"

const maxDepth = 32

// CheckShape makes the checks that unmarshalling leaves out: one root, no DOCTYPE and a bounded
// depth. It returns malformed in place of the parser's own error, which quotes the message.
func CheckShape(decoder *xml.Decoder, malformed error) error {
	depth, roots := 0, 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && roots == 1 {
			return nil
		}
		if err != nil {
			return malformed
		}
		switch token.(type) {
		case xml.Directive:
			return errors.New("SOAP allows no DOCTYPE")
		case xml.StartElement:
			if depth++; depth > maxDepth {
				return fmt.Errorf("elements are nested more than %d deep", maxDepth)
			}
		case xml.EndElement:
			if depth--; depth == 0 {
				roots++
			}
		}
	}
}
