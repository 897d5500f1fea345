package ebxml

import (
	"errors"
	"fmt"
	"strings"
)

const (
	patientScheme = "urn:uuid:58a6f841-87b3-4a3e-92fd-a8ffeff98427"
	uniqueScheme  = "urn:uuid:2e82c1f6-a085-4c72-9da3-8640a32e42ab"
	typeScheme    = "urn:uuid:f0306f51-975f-434e-a61c-c59651d33983"
)

// document is an ExtrinsicObject with what the submission says about it, inside it or beside it.
type document struct {
	*element
	patients, types     []*element
	uniqueIDs, replaced []string
}

// index finds documents by id. Registries differ on whether the case of a UUID matters.
type index map[string]*document

func key(id string) string { return strings.ToLower(id) }

func readSubmission(submission *element) ([]Entry, error) {
	lists := submission.all(named("RegistryObjectList"))
	if len(lists) != 1 {
		return nil, errors.New("there must be one RegistryObjectList")
	}
	// Associations alone are sound: they file documents that the registry already has.
	if len(lists[0].all(named("ExtrinsicObject")))+len(lists[0].all(named("Association"))) == 0 {
		return nil, errors.New("there is no document and no association")
	}
	return readDocuments(lists[0])
}

func readDocuments(list *element) ([]Entry, error) {
	objects := list.all(named("ExtrinsicObject"))
	if len(objects) > MaxDocuments {
		return nil, fmt.Errorf("there are more than %d documents", MaxDocuments)
	}
	documents := index{}
	for _, object := range objects {
		id := object.attr("id")
		if id == "" || len(id) > maxReference || documents[key(id)] != nil {
			return nil, object.errorf("each document needs an id of its own, of at most %d bytes", maxReference)
		}
		documents[key(id)] = &document{element: object}
	}
	if err := documents.collect(list); err != nil {
		return nil, err
	}
	entries := make([]Entry, len(objects))
	for i, object := range objects {
		d := documents[key(object.attr("id"))]
		entries[i] = d.entry()
		entries[i].Lineage = documents.lineage(d)
	}
	return entries, nil
}

// collect gives each document its identifiers, types and replacements, wherever under parent they stand.
func (documents index) collect(parent *element) error {
	for _, e := range parent.children {
		switch {
		case e.name.Local == "ExternalIdentifier" && key(e.attr("identificationScheme")) == patientScheme:
			owner := documents.owner(parent, e.attr("registryObject"))
			if owner == nil {
				return e.errorf("a patient identifier must stand in or beside the document that it names")
			}
			owner.patients = append(owner.patients, e)
		case e.name.Local == "Classification" && key(e.attr("classificationScheme")) == typeScheme:
			owner := documents.owner(parent, e.attr("classifiedObject"))
			if owner == nil {
				return e.errorf("a type code must stand in or beside the document that it names")
			}
			owner.types = append(owner.types, e)
		case e.name.Local == "ExternalIdentifier" && key(e.attr("identificationScheme")) == uniqueScheme:
			documents.noteUniqueID(parent, e)
		case e.name.Local == "Association":
			documents.noteReplacement(e)
		}
		if err := documents.collect(e); err != nil {
			return err
		}
	}
	return nil
}

// owner is the document that a child of parent refers to, or nil if place and reference disagree.
func (documents index) owner(parent *element, reference string) *document {
	// National answers name the document that holds a part by its bare UUID.
	if id := parent.attr("id"); reference == "" || documents[key(reference)] == nil && key(id) == "urn:uuid:"+key(reference) {
		reference = id
	}
	owner := documents[key(reference)]
	if owner == nil || owner.element != parent && parent.name.Local != "RegistryObjectList" {
		return nil
	}
	return owner
}
