package ebxml

import (
	"regexp"
	"slices"
	"strings"
)

var (
	replacements = []string{"urn:ihe:iti:2007:AssociationType:RPLC", "urn:ihe:iti:2007:AssociationType:XFRM_RPLC"}
	// storedID leaves out the quotes and commas that would change a query.
	storedID = regexp.MustCompile(`^[\w:.^-]{1,200}$`)
)

// Lineage says which document an entry is, and which one it follows.
type Lineage struct {
	LogicalID      string
	UniqueID, Hash string // Empty if not given. Several are joined by spaces, and then equal no single one.
	Deprecated     bool

	// Predecessor is the id of the one stored document that the entry claims to follow, if any.
	Predecessor string
	// Replaces tells a new document in its place from new metadata for it.
	Replaces bool
}

func (documents index) lineage(d *document) Lineage {
	l := Lineage{
		LogicalID: d.attr("lid"), UniqueID: strings.Join(d.uniqueIDs, " "), Hash: strings.Join(slotValues(d.element, "hash"), " "),
		Deprecated: strings.HasSuffix(d.attr("status"), ":Deprecated"),
	}
	switch {
	case l.LogicalID != "" && key(l.LogicalID) != key(d.attr("id")):
		l.Predecessor = l.LogicalID
	case len(d.replaced) == 1:
		l.Predecessor, l.Replaces = d.replaced[0], true
	}
	if !storedID.MatchString(l.Predecessor) || documents[key(l.Predecessor)] != nil {
		l.Predecessor, l.Replaces = "", false
	}
	return l
}

// noteReplacement gives an association's target to the document that replaces it.
func (documents index) noteReplacement(association *element) {
	source := documents[key(association.attr("sourceObject"))]
	if source != nil && slices.Contains(replacements, association.attr("associationType")) {
		source.replaced = append(source.replaced, association.attr("targetObject"))
	}
}

// noteUniqueID gives the identifier both to the document that holds it and to the one that it names.
func (documents index) noteUniqueID(parent, identifier *element) {
	for _, d := range slices.Compact([]*document{documents[key(parent.attr("id"))], documents[key(identifier.attr("registryObject"))]}) {
		if d != nil {
			d.uniqueIDs = append(d.uniqueIDs, identifier.attr("value"))
		}
	}
}
