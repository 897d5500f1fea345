package signin

import (
	"crypto/x509"
	"errors"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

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
	open := func() *Feed[Directory] {
		feed, err := OpenFeed(t.Context(), db, Source{server.URL, only(sandbox.Signer)}, ReadDirectory)
		if err != nil {
			t.Fatal(err)
		}
		return feed
	}

	feed := open()
	served.Store([]byte("<maintenance/>"))
	wantError(t, feed.refresh(t.Context()), "not signed")
	if len(feed.current()) != 2 || len(open().current()) != 2 {
		t.Error("the good copy was lost")
	}

	testdb.Exec(t, db, `UPDATE signin_documents SET body = convert_to(replace(convert_from(body, 'UTF8'), '/sso', '/other'), 'UTF8')`)
	if feed = open(); len(feed.current()) != 0 {
		t.Error("a copy that was altered in the database is trusted")
	}
	served.Store(sandbox.Metadata("cie"))
	if err := feed.refresh(t.Context()); err != nil || len(feed.current()) != 1 {
		t.Errorf("no recovery once the source is back: %v", err)
	}
}

func TestAURLNeedsASigner(t *testing.T) {
	_, err := OpenFeed(t.Context(), nil, Source{Location: startProviders(t).URL + "/metadata/spid"}, ReadDirectory)
	if !errors.Is(err, ErrNoSigner) {
		t.Errorf("got %v", err)
	}
}

func TestPlainHTTPIsForLoopbackOnly(t *testing.T) {
	for location, good := range map[string]bool{
		"https://idp.example/metadata": true, "http://localhost:1/": true, "http://[::1]/": true,
		"http://idp.example/": false, "http://localhost.idp.example/": false, "ftp://localhost/": false, "https:///": false,
	} {
		if err := checkURL(location); (err == nil) != good {
			t.Errorf("%s: got %v", location, err)
		}
	}
}

func TestOurCertificateAndAProvidersAreReportedAheadOfTheirEnd(t *testing.T) {
	sandbox := startProviders(t)
	ended := &x509.Certificate{NotBefore: time.Now().AddDate(-1, 0, 0), NotAfter: time.Now().Add(-time.Hour)}
	sandbox.Replace(idp.CIE, sandbox.Signer.Issue(ended, pki.RSAKey(idp.CIE.Name)))
	db := testdb.New(t)
	feed, err := OpenFeed(t.Context(), db, Source{sandbox.URL + "/metadata/cie", only(sandbox.Signer)}, ReadDirectory)
	if err != nil {
		t.Fatal(err)
	}
	federation := &Federation{method: CIE, registration: Registration{Credential: newCredential(t, 30)}, directories: []*Feed[Directory]{feed}}

	var near []string
	expiries := New(db, testdb.Ring, []*Federation{federation}, nil).Expiries()
	for _, expiry := range expiries {
		if expiry.Near() {
			near = append(near, expiry.Of)
		}
	}
	if len(expiries) != 3 || len(near) != 2 || near[0] != "cie provider "+sandbox.EntityID(idp.CIE) || near[1] != "this portal, for SAML" {
		t.Errorf("of %v, these are near: %v", expiries, near)
	}
}
