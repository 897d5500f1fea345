package saml

import (
	"crypto/x509"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestTheLastGoodMetadataOutlivesABadRefreshAndARestart(t *testing.T) {
	db, sandbox := testdb.New(t), startProviders(t)
	var served atomic.Value
	served.Store(sandbox.Metadata("spid"))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(served.Load().([]byte)) }))
	defer server.Close()
	open := func() *trust.Feed[Directory] {
		feed, err := trust.OpenFeed(t.Context(), db, trust.Source{Location: server.URL, Signers: only(sandbox.Signer)}, ReadDirectory)
		if err != nil {
			t.Fatal(err)
		}
		return feed
	}

	feed := open()
	served.Store([]byte("<maintenance/>"))
	wantError(t, feed.Refresh(t.Context()), "not signed")
	if len(feed.Current()) != 2 || len(open().Current()) != 2 {
		t.Error("the good copy was lost")
	}

	testdb.Exec(t, db, `UPDATE signin_documents SET body = convert_to(replace(convert_from(body, 'UTF8'), '/sso', '/other'), 'UTF8')`)
	if feed = open(); len(feed.Current()) != 0 {
		t.Error("a copy that was altered in the database is trusted")
	}
	served.Store(sandbox.Metadata("cie"))
	if err := feed.Refresh(t.Context()); err != nil || len(feed.Current()) != 1 {
		t.Errorf("no recovery once the source is back: %v", err)
	}
}

func TestOurCertificateAndAProvidersAreReportedAheadOfTheirEnd(t *testing.T) {
	sandbox := startProviders(t)
	ended := &x509.Certificate{NotBefore: time.Now().AddDate(-1, 0, 0), NotAfter: time.Now().Add(-time.Hour)}
	sandbox.Replace(idp.CIE, sandbox.Signer.Issue(ended, pki.RSAKey(idp.CIE.Name)))
	db := testdb.New(t)
	feed, err := trust.OpenFeed(t.Context(), db, trust.Source{Location: sandbox.URL + "/metadata/cie", Signers: only(sandbox.Signer)}, ReadDirectory)
	if err != nil {
		t.Fatal(err)
	}
	federation := &Federation{method: identity.CIE, registration: Registration{Credential: newCredential(t, 30)}, directories: []*trust.Feed[Directory]{feed}}

	var near []string
	expiries := identity.New(db, testdb.Ring, federation).Expiries()
	for _, expiry := range expiries {
		if expiry.Near() {
			near = append(near, expiry.Of)
		}
	}
	if len(expiries) != 3 || len(near) != 2 || near[0] != "cie provider "+sandbox.EntityID(idp.CIE) || near[1] != "this portal, for SAML" {
		t.Errorf("of %v, these are near: %v", expiries, near)
	}
}
