// Package ana stands in for the live registry of people. It demands a client certificate, and can
// be told to fail. It shares no message type with the client, so that the two check each other.
package ana

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/http"
	"sync"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
)

// Registry is the service.
type Registry struct {
	URL       string
	authority pki.Identity
	server    *http.Server

	mu     sync.Mutex
	people map[ident.ID]madeup.Person // By each of their codes.
	wrap   Behaviour
}

// Behaviour stands between a caller and the registry's proper answer.
type Behaviour func(w http.ResponseWriter, r *http.Request, proper http.Handler)

// Down drops every connection unanswered.
func Down(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

// Silent reads the question and never answers.
func Silent(_ http.ResponseWriter, r *http.Request, _ http.Handler) {
	_, _ = io.Copy(io.Discard, r.Body)
	<-r.Context().Done()
}

// Start serves the people on a loopback port, to callers whom authority certified.
func Start(authority pki.Identity, people ...madeup.Person) (*Registry, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	r := &Registry{URL: "https://" + listener.Addr().String(), authority: authority, people: map[ident.ID]madeup.Person{}}
	r.Put(people...)
	routes := http.NewServeMux()
	routes.HandleFunc("POST /v1/lookups", r.lookUp)
	routes.HandleFunc("POST /v1/matches", r.match)
	r.server = &http.Server{ReadHeaderTimeout: time.Minute, ErrorLog: log.New(io.Discard, "", 0), Handler: r.behaving(routes)}
	go r.server.Serve(tls.NewListener(listener, authority.ServerConfig())) //nolint:errcheck // It ends only by Close.
	return r, nil
}

func (r *Registry) behaving(proper http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, request *http.Request) {
		r.mu.Lock()
		wrap := r.wrap
		r.mu.Unlock()
		if wrap == nil {
			proper.ServeHTTP(w, request)
			return
		}
		wrap(w, request, proper)
	}
}

// Behave changes how the registry answers. Nil puts it right.
func (r *Registry) Behave(behaviour Behaviour) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.wrap = behaviour
}

// Put adds people, or changes their records.
func (r *Registry) Put(people ...madeup.Person) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, person := range people {
		for _, code := range person.Codes() {
			r.people[code] = person
		}
	}
}

func (r *Registry) find(id ident.ID) (madeup.Person, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	person, known := r.people[id]
	return person, known
}

// Settings writes a caller's certificates into dir, and returns the NAME=value settings that point here.
func (r *Registry) Settings(dir string) ([]string, error) {
	cert, key, err := r.authority.Client("Pregresso").Write(dir, "registry-caller")
	if err != nil {
		return nil, err
	}
	authority, _, err := r.authority.Write(dir, "registry-authority")
	return []string{"PREGRESSO_REGISTRY_URL=" + r.URL, "PREGRESSO_REGISTRY_CERT=" + cert,
		"PREGRESSO_REGISTRY_KEY=" + key, "PREGRESSO_REGISTRY_CA=" + authority}, err
}

// Close stops the service.
func (r *Registry) Close() { _ = r.server.Close() }
