package ebxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"
)

// Limits of a request.
const (
	MaxBytes      = 8 << 20
	MaxDocuments  = 1000
	maxDepth      = 32
	maxElements   = 200_000
	maxAttributes = 64
	maxTag        = 256 << 10 // With the text after it.
	maxReference  = 256       // The longest id that an answer repeats.
)

const whitespace = " \t\r\n"

// declaration is matched here because encoding/xml overlooks an encoding with spaces around its "=".
var declaration = regexp.MustCompile(`^<\?xml\s+version\s*=\s*["']1\.0["']` +
	`(\s+encoding\s*=\s*["'](?i:utf-8)["'])?(\s+standalone\s*=\s*["'](yes|no)["'])?\s*\?>`)

// element is a node of the request's XML.
type element struct {
	name     xml.Name
	line     int
	attrs    []xml.Attr
	children []*element
	source   []byte // From its first "<" to its last ">".
	text     string
	split    bool // Comments or CDATA cut the text into pieces, of which some readers see only the first.
}

// attr is the value of an attribute without a namespace.
func (e *element) attr(name string) string {
	for _, attr := range e.attrs {
		if attr.Name == (xml.Name{Local: name}) {
			return strings.Trim(attr.Value, whitespace)
		}
	}
	return ""
}

func (e *element) all(name xml.Name) (found []*element) {
	for _, child := range e.children {
		if child.name == name {
			found = append(found, child)
		}
	}
	return found
}

// errorf points to the element by its line, because even a name could hold personal data.
func (e *element) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: "+format, append([]any{e.line}, args...)...)
}

// parse reads UTF-8 XML within the limits. It makes the checks that encoding/xml leaves out.
func parse(source []byte) (*element, error) {
	source = bytes.TrimPrefix(source, []byte("\uFEFF"))
	if !utf8.Valid(source) || bytes.IndexByte(source, 0) >= 0 {
		return nil, errNotUTF8
	}
	// The decoder builds all of a tag's attributes before they can be counted.
	for tag := range bytes.SplitSeq(source, []byte("<")) {
		if len(tag) > maxTag {
			return nil, fmt.Errorf("a tag or a text is longer than %d KiB", maxTag>>10)
		}
	}
	declared := declaration.Find(source)
	if declared == nil && bytes.HasPrefix(source, []byte("<?xml")) {
		return nil, errors.New("the XML declaration must say version 1.0 and encoding UTF-8")
	}
	source = source[len(declared):]
	decoder := xml.NewDecoder(bytes.NewReader(source))
	top := &element{}
	tree := builder{open: []*element{top}}
	for {
		ahead := source[decoder.InputOffset():]
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch {
		case errors.Is(err, io.EOF) && len(top.children) == 1 && top.text == "":
			return top.children[0], nil
		case errors.Is(err, io.EOF):
			return nil, errors.New("the body must be one XML element, with nothing around it")
		case err != nil: // Its text quotes the input.
			return nil, fmt.Errorf("line %d: the XML is not well formed", line)
		}
		if err := tree.add(token, line, ahead, source[decoder.InputOffset():]); err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

type builder struct {
	open     []*element
	elements int
}

// add takes a token, with what was left of the source before it and after it.
func (b *builder) add(token xml.Token, line int, before, after []byte) error {
	parent := b.open[len(b.open)-1]
	switch token := token.(type) {
	case xml.StartElement:
		if err := b.admit(token); err != nil {
			return err
		}
		child := &element{name: token.Name, line: line, attrs: token.Attr, source: before}
		parent.children = append(parent.children, child)
		b.open = append(b.open, child)
	case xml.EndElement:
		parent.source = parent.source[:len(parent.source)-len(after)]
		b.open = b.open[:len(b.open)-1]
	case xml.CharData:
		if text := bytes.Trim(token, whitespace); len(text) > 0 {
			parent.split = parent.text != ""
			parent.text = string(text)
		}
	case xml.Directive, xml.ProcInst:
		return errors.New("SOAP allows no DOCTYPE and no processing instruction")
	}
	return nil
}

func (b *builder) admit(start xml.StartElement) error {
	b.elements++
	switch {
	case len(b.open) > maxDepth:
		return fmt.Errorf("elements are nested more than %d deep", maxDepth)
	case b.elements > maxElements:
		return fmt.Errorf("there are more than %d elements", maxElements)
	case len(start.Attr) > maxAttributes:
		return fmt.Errorf("an element has more than %d attributes", maxAttributes)
	case start.Name.Space == xopSpace || start.Name.Space == includeSpace:
		return errors.New("content included from elsewhere (XOP, XInclude) cannot be checked")
	}
	for i, attr := range start.Attr {
		for _, earlier := range start.Attr[:i] {
			if attr.Name == earlier.Name {
				return errors.New("an attribute is repeated")
			}
		}
	}
	return nil
}
