package ebxml

import (
	"encoding/xml"
	"slices"
	"strings"
)

const objectParts = "Slot Name Description VersionInfo Classification ExternalIdentifier"

// grammar is the part of ebRIM that XDS uses: what each element may hold. It leaves one place for
// a document, so that none can travel in a package or a query, or as another kind of object.
var grammar = map[string][]string{
	"SubmitObjectsRequest": {"RequestSlotList", "RegistryObjectList"},
	"AdhocQueryRequest":    {"RequestSlotList", "ResponseOption", "AdhocQuery"},
	"RemoveObjectsRequest": {"RequestSlotList", "ObjectRefList"},
	"AdhocQuery":           strings.Fields(objectParts),
	"ObjectRefList":        {"ObjectRef"},
	"RequestSlotList":      {"Slot"},
	"RegistryObjectList":   {"ExtrinsicObject", "RegistryPackage", "Association", "Classification", "ExternalIdentifier", "ObjectRef"},
	"ExtrinsicObject":      strings.Fields(objectParts + " ContentVersionInfo"),
	"RegistryPackage":      strings.Fields(objectParts),
	"Association":          strings.Fields(objectParts),
	"Classification":       strings.Fields(objectParts),
	"ExternalIdentifier":   strings.Fields(objectParts),
	"ObjectRef":            {"Slot"},
	"Slot":                 {"ValueList"},
	"ValueList":            {"Value"},
	"Name":                 {"LocalizedString"},
	"Description":          {"LocalizedString"},
}

// qualified lists the attributes that may have a namespace. It lacks xsi:type, which would turn
// an element into something other than its name says.
var qualified = []xml.Name{
	{Space: "http://www.w3.org/XML/1998/namespace", Local: "lang"},
	{Space: "http://www.w3.org/2001/XMLSchema-instance", Local: "schemaLocation"},
}

// named is an element of the grammar.
func named(local string) xml.Name {
	switch local {
	case "RequestSlotList":
		return xml.Name{Space: rsSpace, Local: local}
	case "ResponseOption":
		return xml.Name{Space: querySpace, Local: local}
	}
	return xml.Name{Space: rimSpace, Local: local}
}

func checkGrammar(e *element) error {
	for _, attr := range e.attrs {
		if attr.Name.Space != "" && attr.Name.Space != "xmlns" && !slices.Contains(qualified, attr.Name) {
			return e.errorf("%s has an attribute of another namespace, such as xsi:type", e.name.Local)
		}
	}
	if e.text != "" && e.name.Local != "Value" {
		return e.errorf("%s holds text", e.name.Local)
	}
	for _, child := range e.children {
		if child.name != named(child.name.Local) || !slices.Contains(grammar[e.name.Local], child.name.Local) {
			return child.errorf("%s holds an element that XDS does not put there", e.name.Local)
		}
		if err := checkGrammar(child); err != nil {
			return err
		}
	}
	return nil
}
