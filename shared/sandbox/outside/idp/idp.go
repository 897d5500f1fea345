// Package idp stands in for the identity providers of SPID and CIE. It speaks real SAML: it
// publishes signed metadata, checks the portal's requests, and answers for any fiscal code, rightly
// or in one of many wrong ways.
package idp

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/world"
)

// Provider is one of the sandbox's identity providers.
type Provider struct {
	Slug, Name string
	// Method is "spid" or "cie".
	Method string
	// ByPost providers take requests over HTTP-POST only.
	ByPost bool
}

// The providers.
var (
	Alfa = Provider{"alfa", "Sandbox Alfa", "spid", false}
	Beta = Provider{"beta", "Sandbox Beta", "spid", true}
	CIE  = Provider{"cie", "Sandbox CIE", "cie", false}

	providers = []Provider{Alfa, Beta, CIE}
)

// Person is someone whom the sign-in page offers.
type Person struct {
	ID    ident.ID
	Title string
}

// Sandbox is the providers' web site.
type Sandbox struct {
	// URL is on localhost, which to a browser is another site than the portal's 127.0.0.1.
	URL string
	// Signer signs the metadata.
	Signer pki.Identity

	server *httptest.Server
	mu     sync.Mutex
	portal string
	client *http.Client
	people []Person
	keys   map[Provider][]pki.Identity // The last one signs.
}

// Start serves on a free port.
func Start() *Sandbox {
	s := &Sandbox{Signer: pki.NewSigner("Made-up federation"), keys: map[Provider][]pki.Identity{}}
	routes := http.NewServeMux()
	for _, provider := range providers {
		s.keys[provider] = []pki.Identity{pki.NewSigner(provider.Name)}
		routes.Handle("/"+provider.Slug+"/sso", s.handle(provider, s.showLogin))
		routes.Handle("POST /"+provider.Slug+"/answer", s.handle(provider, s.showAnswer))
		routes.Handle("/"+provider.Slug+"/logout", s.handle(provider, s.showLoggedOut))
	}
	routes.HandleFunc("GET /metadata/{method}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/samlmetadata+xml")
		_, _ = w.Write(s.Metadata(r.PathValue("method")))
	})
	s.server = httptest.NewServer(http.MaxBytesHandler(routes, maxMessage))
	_, port, _ := net.SplitHostPort(s.server.Listener.Addr().String())
	s.URL = "http://localhost:" + port
	return s
}

// Close stops the site.
func (s *Sandbox) Close() { s.server.Close() }

// Install gives a world's portal SPID and CIE, with a key that its own command makes.
func (s *Sandbox) Install(ctx context.Context, w *world.World) error {
	cert, key, signer := filepath.Join(w.Dir, "saml.crt"), filepath.Join(w.Dir, "saml.key"), filepath.Join(w.Dir, "federation.crt")
	if _, err := os.Stat(key); errors.Is(err, fs.ErrNotExist) {
		err := w.Do(ctx, "portal", "identity", "keygen", w.Dir, "--bits", "2048", "--entity-id", "https://pregresso.example",
			"--name", "Made-up public body", "--ipa-code", "made_up", "--locality", "Roma")
		if err != nil {
			return err
		}
	}
	w.Set("PREGRESSO_SAML_CERT="+cert, "PREGRESSO_SAML_KEY="+key, "PREGRESSO_SAML_EMAIL=identity@pregresso.example",
		"PREGRESSO_SPID_METADATA="+s.URL+"/metadata/spid", "PREGRESSO_SPID_METADATA_SIGNER="+signer,
		"PREGRESSO_CIE_METADATA="+s.URL+"/metadata/cie", "PREGRESSO_CIE_METADATA_SIGNER="+signer, "PREGRESSO_CIE_MUNICIPALITY=H501")
	return os.WriteFile(signer, s.Signer.CertPEM(), 0o600)
}

// Register admits the portal at site, whose metadata is read with client whenever it is needed.
func (s *Sandbox) Register(site string, client *http.Client) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.portal, s.client = strings.TrimSuffix(site, "/"), client
}

// Offer sets whom the sign-in page lists. It takes any other fiscal code too.
func (s *Sandbox) Offer(people []Person) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.people = people
}

// Rotate has a provider sign with a new key, which its metadata lists after the old ones.
func (s *Sandbox) Rotate(provider Provider, next pki.Identity) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keys[provider] = append(s.keys[provider], next)
}

// Replace has a provider list and use this certificate alone.
func (s *Sandbox) Replace(provider Provider, only pki.Identity) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keys[provider] = []pki.Identity{only}
}

// EntityID is a provider's name in SAML.
func (s *Sandbox) EntityID(provider Provider) string { return s.URL + "/" + provider.Slug }

func (s *Sandbox) key(provider Provider) pki.Identity {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.keys[provider][len(s.keys[provider])-1]
}
