package ebxml_test

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/beevik/etree"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/worker/internal/gate/ebxml"
)

// FuzzRead holds the reader to a plain count of the documents by other code, which refuses nothing.
func FuzzRead(f *testing.F) {
	seeds := slices.Clone(equivalent)
	update := xds.SubmissionOf(xds.Entry{Document: xds.Document{Patient: patient, Created: "2019"},
		Updates: "urn:uuid:1", Replaces: "urn:uuid:2", UniqueID: "1.2^3", Regimes: []string{"NOSSN"}})
	for _, body := range [][]byte{xds.Query("urn:uuid:1"), xds.Deletion("urn:uuid:1"), xds.Under(xds.Update, update)} {
		f.Add(soapOnly, body)
	}
	for _, messages := range refusedWhole {
		seeds = append(seeds, messages...)
	}
	for _, m := range seeds {
		if len(m.body) < 16<<10 {
			f.Add(m.contentType, []byte(m.body))
		}
	}
	f.Fuzz(func(t *testing.T, contentType string, body []byte) {
		request, err := ebxml.Read(contentType, body)
		if err != nil {
			if strings.Contains(err.Error(), patient) {
				t.Errorf("the error repeats the request: %v", err)
			}
			return
		}
		if count, ok := countDocuments(contentType, body); ok && count != len(request.Entries) {
			t.Errorf("read %d documents of %d", len(request.Entries), count)
		}
		if query := request.GetDocuments("https://registry.example", []string{"urn:uuid:1"}); etree.NewDocument().ReadFromBytes(query) != nil {
			t.Errorf("the gate would ask %s", query)
		}
		for _, entry := range request.Entries {
			if _, dated := entry.Created.Earliest(time.UTC); entry.Err == nil && (!dated || entry.Patient == "" && entry.PatientErr == nil) {
				t.Errorf("accepted %+v", entry)
			}
			answer, err := xds.ReadResponse(request.Failure(ebxml.Error{Code: ebxml.Blocked, Location: entry.ID}))
			if err != nil || answer.RelatesTo != request.MessageID || answer.Summary() != "Failure PregressoBlocked@"+entry.ID {
				t.Errorf("the answer about %q reads as %+v, %v", entry.ID, answer, err)
			}
		}
	})
}

// FuzzReadDocuments holds that a registry's answer never shows more documents than it has.
func FuzzReadDocuments(f *testing.F) {
	found := edit("<lcm:SubmitObjectsRequest", `<AdhocQueryResponse xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:query:3.0" `+
		`status="urn:oasis:names:tc:ebxml-regrep:ResponseStatusType:Success"`, "</lcm:SubmitObjectsRequest", "</AdhocQueryResponse")
	if entries, err := ebxml.ReadDocuments(mtom, []byte(packed(found))); err != nil || len(entries) != 1 {
		f.Fatalf("got %+v, %v", entries, err)
	}
	f.Add(soapOnly, []byte(found))
	f.Add(mtom, []byte(packed(found)))
	f.Fuzz(func(t *testing.T, contentType string, body []byte) {
		entries, err := ebxml.ReadDocuments(contentType, body)
		if count, ok := countDocuments(contentType, body); ok && len(entries) > count || err != nil && strings.Contains(err.Error(), patient) {
			t.Errorf("read %d documents of %d: %v", len(entries), count, err)
		}
	})
}

// countDocuments finds documents by their local name, at any depth and in any part.
func countDocuments(contentType string, body []byte) (count int, readable bool) {
	if media, params, _ := mime.ParseMediaType(contentType); media == "multipart/related" {
		parts := multipart.NewReader(bytes.NewReader(body), params["boundary"])
		for {
			part, err := parts.NextPart()
			if err != nil {
				return count, readable
			}
			content, _ := io.ReadAll(part)
			more, ok := countDocuments(soapOnly, content)
			count, readable = count+more, readable || ok
		}
	}
	tree := etree.NewDocument()
	err := tree.ReadFromBytes(body)
	return len(tree.FindElements("//ExtrinsicObject")), err == nil
}
