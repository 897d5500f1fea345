package gate_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/xds"
)

const blocked = "Failure PregressoBlocked@Document1"

var (
	oldReport = xds.Document{Patient: listed, Created: lastOldXDS}
	loaded    = xds.Entry{Document: oldReport, ID: "urn:uuid:a1", UniqueID: "1.2.3^A", Hash: "aa"}
	hiding    = xds.Entry{Document: oldReport, Updates: loaded.ID, UniqueID: loaded.UniqueID, Hash: loaded.Hash}
)

// underBothActions submits as ITI-42 and as ITI-57, which must make no difference.
func (f *fixture) underBothActions(summary string, entries ...xds.Entry) {
	f.t.Helper()
	for _, action := range []string{xds.Register, xds.Update} {
		response := f.expectXDS(xds.Under(action, xds.SubmissionOf(entries...)), http.StatusOK, summary, "Content-Type", soapOnly)
		if response.Action != action+"Response" {
			f.t.Errorf("%s is answered as %s", action, response.Action)
		}
	}
}

func TestADocumentThatIsAlreadyLoadedCanBeHiddenOrCorrected(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	for i, patient := range []string{listed, unlisted, "ENI9990000000001^^^&" + branch + "4.3.18&ISO"} {
		id, document := fmt.Sprint("urn:uuid:b", i), xds.Document{Patient: patient, Created: lastOldXDS}
		f.behind.Hold(xds.Entry{Document: document, ID: id, UniqueID: "1.2.3^B"})
		f.underBothActions("Success", xds.Entry{Document: document, Updates: id, UniqueID: "1.2.3^B"})
		f.underBothActions("Success", xds.Entry{Document: document, Replaces: id, UniqueID: "1.2.3^C"})
	}
	updatedBefore := loaded
	updatedBefore.Deprecated = true
	f.behind.Hold(updatedBefore)
	f.underBothActions("Success", hiding)
}

func TestNoOldDocumentEntersAsAnUpdateOrAReplacementOfSomethingElse(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	f.behind.Hold(loaded,
		xds.Entry{ID: "urn:uuid:anothers", Document: xds.Document{Patient: silent, Created: lastOldXDS}},
		xds.Entry{ID: "urn:uuid:new", Document: xds.Document{Patient: listed, Created: firstNewXDS}},
		xds.Entry{ID: "urn:uuid:undated", Document: xds.Document{Patient: listed}},
		xds.Entry{ID: "urn:uuid:prescription", Document: xds.Document{Patient: listed, Created: lastOldXDS, Type: "57833-6"}},
		xds.Entry{ID: "urn:uuid:replaced", Document: oldReport, Deprecated: true})
	for _, id := range []string{"", "urn:uuid:nothing", "urn:uuid:anothers", "urn:uuid:new", "urn:uuid:undated", "urn:uuid:prescription",
		"Document1", "x','" + loaded.ID} {
		f.underBothActions(blocked, xds.Entry{Document: oldReport, Updates: id})
		f.underBothActions(blocked, xds.Entry{Document: oldReport, Replaces: id})
	}
	replacement := xds.Entry{Document: oldReport, Replaces: loaded.ID}
	f.underBothActions(blocked, xds.Entry{Document: oldReport, Replaces: "urn:uuid:replaced"})
	f.underBothActions(blocked, xds.Entry{Document: oldReport, Updates: loaded.ID, UniqueID: "1.2.3^OTHER", Hash: loaded.Hash})
	f.underBothActions(blocked, xds.Entry{Document: oldReport, Updates: loaded.ID, UniqueID: loaded.UniqueID, Hash: "bb"})
	f.underBothActions("Failure PregressoBlocked@Document2", replacement, replacement)
	f.underBothActions("Failure PregressoBlocked@Document2", hiding, xds.Entry{Document: oldReport})
	f.expectXDS(bytes.Replace(xds.SubmissionOf(replacement), []byte(":RPLC"), []byte(":APND"), 1), http.StatusOK, blocked)
}

func TestManyUpdatesAreLookedUpInParts(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	var updates []xds.Entry
	for i := range 101 {
		id := fmt.Sprint("urn:uuid:c", i)
		f.behind.Hold(xds.Entry{Document: oldReport, ID: id})
		updates = append(updates, xds.Entry{Document: oldReport, Updates: id})
	}
	f.expectXDS(xds.SubmissionOf(updates...), http.StatusOK, "Success")
	if calls := len(f.behind.Received()); calls != 3 {
		t.Errorf("the registry got %d calls", calls)
	}
}

func TestTheRegistryIsAskedWithTheCallersOwnCredentials(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	f.behind.Hold(loaded)
	const token = `<sec:Security soap:mustUnderstand='1'><Assertion  ID="x"/>&#65;</sec:Security>`
	request := strings.NewReplacer("<soap:Header>", `<soap:Header xmlns:sec="urn:token">`+token).Replace(string(xds.SubmissionOf(hiding)))
	f.expectXDS([]byte(request), http.StatusOK, "Success", "Authorization", "Basic eDp5")

	query := f.behind.Received()[0]
	var read struct {
		Header struct {
			Tokens []struct{} `xml:"urn:token Security"`
		}
	}
	f.must(xml.Unmarshal(query.Body, &read))
	if query.Action != xds.StoredQuery || query.Header.Get("Authorization") != "Basic eDp5" || len(read.Header.Tokens) != 1 ||
		!bytes.Contains(query.Body, []byte(token)) {
		t.Errorf("the registry got %v %s", query.Header, query.Body)
	}
}

func failedQuery(code, context string) string {
	return `<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"><Body>
		<AdhocQueryResponse xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:query:3.0" status="urn:oasis:names:tc:ebxml-regrep:ResponseStatusType:Failure">
		<RegistryErrorList xmlns="urn:oasis:names:tc:ebxml-regrep:xsd:rs:3.0"><RegistryError errorCode="` + code + `" codeContext="` + context + `"/></RegistryErrorList>
		</AdhocQueryResponse></Body></Envelope>`
}

func TestARegistryThatDoesNotSayWhatItHoldsLetsNothingIn(t *testing.T) {
	t.Parallel()
	answers := []string{failedQuery("", "No results from the query"), failedQuery("", "no access to "+listed), "<html/>", "", string(harmless)}
	next := make(chan string, 1)
	f := newFixture(t, settled, func(f *fixture) {
		f.forwardTo(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if body, _ := io.ReadAll(r.Body); bytes.Contains(body, []byte("ExtrinsicObject")) {
				t.Error("the update was forwarded")
				return
			}
			_, _ = io.WriteString(w, <-next)
		}), time.Minute)
	})
	next <- answers[0]
	f.expectXDS(xds.SubmissionOf(hiding), http.StatusOK, blocked)
	for _, answer := range answers[1:] {
		next <- answer
		f.expectXDS(xds.SubmissionOf(hiding), http.StatusServiceUnavailable, "Failure XDSRegistryNotAvailable")
	}
}
