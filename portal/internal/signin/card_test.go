package signin_test

import (
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"net/http"
	"net/url"
	"testing"

	"software.sslmate.com/src/go-pkcs12"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestACard(t *testing.T) {
	w, issuer, stranger := newWorld(t), cards.Start(), cards.Start()
	defer issuer.Close()
	defer stranger.Close()
	w.Must(issuer.Install(w.World))
	s := newScene(t, w)

	var handshakes []tls.ConnectionState
	holder := func(card *pki.Identity) *world.Visitor {
		config := &tls.Config{
			RootCAs: s.Authority.Pool(), ClientSessionCache: tls.NewLRUClientSessionCache(1),
			VerifyConnection: func(state tls.ConnectionState) error { handshakes = append(handshakes, state); return nil },
		}
		if card != nil { // Shown even if the portal names other authorities.
			config.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
				certificate := card.TLS()
				certificate.SupportedSignatureAlgorithms = []tls.SignatureScheme{tls.PKCS1WithSHA256} // No RSA-PSS, as on many cards.
				return &certificate, nil
			}
		}
		return world.NewVisitor(s.Site, &http.Transport{TLSClientConfig: config, ForceAttemptHTTP2: true})
	}
	enter := func(t *testing.T, v *world.Visitor, language string) world.Page {
		return must(v.Get(t.Context(), "/auth/cns/login?lang="+language))(t)
	}
	good := issuer.Card(person.ID)

	t.Run("that is good signs in, from the file that a browser imports", func(t *testing.T) {
		key, cert, err := pkcs12.Decode(cards.Export(good), cards.Password)
		w.Must(err)
		v := holder(&pki.Identity{Cert: cert, Key: key.(crypto.Signer)})
		wantSignedIn(t, enter(t, v, "en"), "en")
		must(v.Choose(t.Context(), enter(t, v, "it"), world.Oppose))(t)
		if via := testdb.Get[string](t, s.DB, `SELECT via FROM decisions`); via != "cns" {
			t.Errorf("recorded as %s", via)
		}
		if len(handshakes) != 2 || handshakes[1].DidResume || handshakes[1].Version != tls.VersionTLS12 {
			t.Errorf("each sign-in needs a full TLS 1.2 handshake; there were %d", len(handshakes))
		}
	})

	for name, test := range map[string]struct {
		card *pki.Identity
		key  string
	}{
		"that is missing":           {nil, "no_card"},
		"that is revoked":           {new(issuer.Revoke(issuer.Card(person.ID))), "card_revoked"},
		"that has expired":          {new(issuer.Card(person.ID, cards.Expired)), "card_expired"},
		"of an unknown authority":   {new(stranger.Card(person.ID)), "card_unknown"},
		"with another policy":       {new(issuer.Card(person.ID, func(c *x509.Certificate) { c.Policies = []x509.OID{must(x509.ParseOID("1.3.76.16.6"))(t)} })), "card_unknown"},
		"signed with SHA-1":         {new(issuer.Card(person.ID, func(c *x509.Certificate) { c.SignatureAlgorithm = x509.ECDSAWithSHA1 })), "card_sha1"},
		"that names no use":         {new(issuer.Card(person.ID, func(c *x509.Certificate) { c.ExtKeyUsage = nil })), "card_unknown"},
		"that names no fiscal code": {new(issuer.Card(person.ID, func(c *x509.Certificate) { c.Subject.CommonName = "Made-up/1" })), "card_unknown"},
	} {
		t.Run(name+" is refused", func(t *testing.T) {
			v := holder(test.card)
			page := enter(t, v, "en")
			if s.wantRefused(t, v, page, http.StatusForbidden, test.key); page.Path != "/en/cns/failed/"+test.key {
				t.Errorf("ended at %s", page.Path)
			}
		})
	}

	t.Run("does not sign in someone who passed its holder their own link", func(t *testing.T) {
		trickster, v := s.Visitor(), holder(&good)
		stopBefore(trickster, "/card")
		link := must(url.Parse(enter(t, trickster, "it").Header.Get("Location")))(t)
		onListener := &world.Visitor{Site: "https://" + link.Host, Client: v.Client}
		s.wantRefused(t, v, must(onListener.Get(t.Context(), link.RequestURI()))(t), http.StatusForbidden, "browser")
		s.wantRefused(t, trickster, must(trickster.Get(t.Context(), "/it/cns/return?ticket="+link.Query().Get("state")))(t), http.StatusForbidden, "stale")
	})

	t.Run("is refused while nobody can say whether it is revoked", func(t *testing.T) {
		issuer.OCSP.Down.Store(true)
		issuer.CRL.Down.Store(true)
		v := holder(&good)
		s.wantRefused(t, v, enter(t, v, "it"), http.StatusServiceUnavailable, "unavailable")
		issuer.CRL.Down.Store(false)
		wantSignedIn(t, enter(t, v, "it"), "it")
	})
}
