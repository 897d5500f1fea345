package ebxml

import (
	"encoding/xml"
	"errors"
	"slices"
	"strings"
)

const (
	registerAction = "urn:ihe:iti:2007:RegisterDocumentSet-b"
	queryAction    = "urn:ihe:iti:2007:RegistryStoredQuery"
)

var submitBody = xml.Name{Space: lcmSpace, Local: "SubmitObjectsRequest"}

// transactions lists the actions that each body may travel under. What is judged is the body, so a
// registration and an update are held to the same rules.
var transactions = map[xml.Name][]string{
	submitBody: {registerAction, "urn:ihe:iti:2010:UpdateDocumentSet"},
	{Space: querySpace, Local: "AdhocQueryRequest"}: {queryAction},
	{Space: lcmSpace, Local: "RemoveObjectsRequest"}: {
		"urn:ihe:iti:2010:DeleteDocumentSet",
		"urn:ihe:iti:xds-b:2010:XDSDeletetWS:DocumentRegistry_DeleteDocumentSetRequest", // The national Gateway's, spelt so.
	},
}

// IsQuery reports whether the request is an ITI-18.
func (r Request) IsQuery() bool { return r.action == queryAction }

// readAction wants the action named, the same wherever it is named, and fitting the body.
func readAction(header, content *element, actions []string) (string, error) {
	fitting := transactions[content.name]
	if fitting == nil {
		return "", errors.New("the Body must hold one SubmitObjectsRequest, AdhocQueryRequest or RemoveObjectsRequest of ebRS 3.0: " +
			"the gate serves ITI-42, ITI-57, ITI-18 and ITI-62")
	}
	plain := true
	for _, block := range header.children {
		if block.name.Local == "Action" {
			plain = plain && !block.split && len(block.children) == 0
			actions = append(actions, block.text)
		}
	}
	if actions = slices.Compact(actions); !plain || len(actions) != 1 || !slices.Contains(fitting, actions[0]) {
		return "", errors.New("for this body the action must be " + strings.Join(fitting, " or ") + ", the same wherever it is named")
	}
	return actions[0], nil
}
