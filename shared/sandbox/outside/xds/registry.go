// Package xds stands in for what surrounds the gate in the demo and the tests: a region's systems
// that call it, and the document registry behind it. It shares no code with the gate.
package xds

import (
	"encoding/xml"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"

	"pregresso/shared/sandbox/outside/pki"
)

// Received is a request as it arrived.
type Received struct {
	Header    http.Header
	Body      []byte
	Action    string
	Documents int
}

// Registry is a document registry that accepts whatever reaches it, even an update of nothing.
// Its queries find what it was told to hold. The zero value is ready.
type Registry struct {
	mu       sync.Mutex
	received []Received
	held     []Entry
}

const success = `status="urn:oasis:names:tc:ebxml-regrep:ResponseStatusType:Success"`

// Hold adds documents that were loaded earlier.
func (r *Registry) Hold(entries ...Entry) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.held = append(r.held, entries...)
}

func (r *Registry) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, request.Body, 32<<20))
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	var read struct {
		Action    string     `xml:"Header>Action"`
		MessageID string     `xml:"Header>MessageID"`
		Documents []struct{} `xml:"Body>SubmitObjectsRequest>RegistryObjectList>ExtrinsicObject"`
		Sought    []string   `xml:"Body>AdhocQueryRequest>AdhocQuery>Slot>ValueList>Value"`
	}
	_ = xml.Unmarshal(body, &read) // Even nonsense is kept: a test must see that it got through.

	r.mu.Lock()
	defer r.mu.Unlock()
	r.received = append(r.received, Received{request.Header, body, read.Action, len(read.Documents)})
	response := "<rs:RegistryResponse " + success + "/>"
	if read.Action == StoredQuery {
		response = "<query:AdhocQueryResponse " + success + "><rim:RegistryObjectList>" +
			r.find(strings.Join(read.Sought, ",")) + "</rim:RegistryObjectList></query:AdhocQueryResponse>"
	}
	w.Header().Set("Content-Type", "application/soap+xml; charset=UTF-8")
	_, _ = w.Write(envelope(read.Action+"Response", "RelatesTo", read.MessageID, response)) // Fails only if the caller has left.
}

func (r *Registry) find(sought string) (objects string) {
	for _, entry := range r.held {
		if strings.Contains(sought, "'"+entry.ID+"'") {
			objects += string(render("entry", entry))
		}
	}
	return objects
}

// Received lists the requests so far, oldest first.
func (r *Registry) Received() []Received {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.received)
}

// Serve listens on loopback for callers whose certificate comes from the authority.
func (r *Registry) Serve(authority pki.Identity) *httptest.Server {
	server := httptest.NewUnstartedServer(r)
	server.TLS = authority.ServerConfig()
	server.StartTLS()
	return server
}
