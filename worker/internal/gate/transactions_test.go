package gate_test

import (
	"bytes"
	"net/http"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/xds"
)

const soapOnly = "application/soap+xml"

func TestQueriesAndDeletionsReachTheRegistryWithTheirCredentials(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	deletion := xds.Deletion(loaded.ID)
	for _, request := range [][]byte{xds.Query(loaded.ID), deletion, xds.Under(xds.GatewayDelete, deletion), xds.Under(xds.Update, harmless)} {
		f.expectXDS(request, http.StatusOK, "Success", "Content-Type", soapOnly, "Authorization", "Basic eDp5")
	}
	for _, got := range f.behind.Received() {
		if got.Header.Get("Authorization") != "Basic eDp5" {
			t.Errorf("%s came with %v", got.Action, got.Header)
		}
	}
}

func TestNoDocumentTravelsUnderAnotherTransactionsName(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	submission := xds.Submission(oldReport)
	const provide = "urn:ihe:iti:2007:ProvideAndRegisterDocumentSet-b"
	for _, action := range []string{xds.StoredQuery, xds.Delete, xds.GatewayDelete, provide, "urn:ihe:iti:2010:RegisterOnDemandDocumentEntry"} {
		f.expectXDS(xds.Under(action, submission), http.StatusBadRequest, "Fault", "Content-Type", soapOnly)
	}
	f.expectXDS(xds.Under(xds.Register, xds.Query(loaded.ID)), http.StatusBadRequest, "Fault")
	for request, end := range map[string]string{string(xds.Query(loaded.ID)): "</rim:AdhocQuery>", string(xds.Deletion(loaded.ID)): "</rim:ObjectRefList>"} {
		laden := bytes.Replace([]byte(request), []byte(end), []byte(`<rim:ExtrinsicObject id="x"/>`+end), 1)
		f.expectXDS(laden, http.StatusOK, "Failure XDSRegistryMetadataError", "Content-Type", soapOnly)
	}
}

func TestAQueryFailsInItsOwnKindOfResponse(t *testing.T) {
	t.Parallel()
	f := newFixture(t, func(f *fixture) { f.Registry = nil })
	response := f.expectXDS(xds.Query(loaded.ID), 503, "Failure XDSRegistryNotAvailable", "Content-Type", soapOnly)
	if response.Action != xds.StoredQuery+"Response" || len(response.Query.Errors) != 1 {
		t.Errorf("got %+v", response)
	}
}

func TestALongResultAndAChallengeAreRelayed(t *testing.T) {
	t.Parallel()
	f := newFixture(t, func(f *fixture) {
		f.forwardTo(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("WWW-Authenticate", "Basic")
			_, _ = w.Write(make([]byte, 5<<20))
		}), time.Minute)
	})
	answer := f.send(http.MethodPost, "/xds/iti42", xds.Query(loaded.ID), "Content-Type", soapOnly)
	if len(answer.body) != 5<<20 || answer.header.Get("WWW-Authenticate") != "Basic" {
		t.Errorf("got %d bytes with %v", len(answer.body), answer.header)
	}
}
