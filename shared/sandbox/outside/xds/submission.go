package xds

import (
	"bytes"
	"cmp"
	"crypto/rand"
	_ "embed"
	"fmt"
	"strings"
	"text/template"
)

// ContentType is the media type of a [Submission].
const ContentType = `application/soap+xml; charset=UTF-8; action="` + Register + `"`

// Document is the metadata that a test or the demo chooses. Nothing is checked, so it can be wrong.
type Document struct {
	Patient                            string // Its OID is added, unless it has a "^".
	Created, ServiceStart, ServiceStop string // As yyyyMMddHHmmss. An empty one gets no slot.
	Type                               string // A LOINC code; a laboratory report if empty.
	PriorConsent                       bool
}

// Entry is a document with its place in a registry.
type Entry struct {
	Document
	ID                string // Document1, Document2 and so on if empty.
	UniqueID, Hash    string
	Updates, Replaces string // The id of a stored document.
	Deprecated        bool
	Regimes           []string
}

//go:embed submission.xml
var submissionText string

var submissionTemplate = template.Must(template.New("").Funcs(template.FuncMap{
	"slot":  slot,
	"slots": func(name string, values []string) string { return slot(name, values...) },
	"patient": func(code string) string {
		switch {
		case strings.Contains(code, "^"):
		case strings.HasPrefix(strings.ToUpper(code), "STP"):
			code += "^^^&2.16.840.1.113883.2.9.4.3.17&ISO"
		default:
			code += "^^^&2.16.840.1.113883.2.9.4.3.2&ISO"
		}
		return template.HTMLEscapeString(code)
	},
	"type": func(code string) string { return template.HTMLEscapeString(cmp.Or(code, "11502-2")) },
}).Parse(submissionText))

func slot(name string, values ...string) string {
	if len(values) == 0 || len(values) == 1 && values[0] == "" {
		return ""
	}
	list := ""
	for _, value := range values {
		list += "<rim:Value>" + template.HTMLEscapeString(value) + "</rim:Value>"
	}
	return fmt.Sprintf(`<rim:Slot name="%s"><rim:ValueList>%s</rim:ValueList></rim:Slot>`, name, list)
}

// Submission is an ITI-42 request for one document or more, with the ids Document1, Document2 and so on.
func Submission(documents ...Document) []byte {
	entries := make([]Entry, len(documents))
	for i, document := range documents {
		entries[i].Document = document
	}
	return SubmissionOf(entries...)
}

// SubmissionOf is like [Submission], for documents that need more said about them.
func SubmissionOf(entries ...Entry) []byte {
	named := make([]Entry, len(entries))
	for i, entry := range entries {
		entry.ID = cmp.Or(entry.ID, fmt.Sprint("Document", i+1))
		named[i] = entry
	}
	return render("", map[string]any{"MessageID": "urn:sandbox:" + rand.Text(), "Documents": named})
}

func render(name string, data any) []byte {
	var text bytes.Buffer
	if err := submissionTemplate.ExecuteTemplate(&text, name, data); err != nil {
		panic(err)
	}
	return text.Bytes()
}
