package gate_test

import (
	"bytes"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/worker/internal/gate"
)

// expectXDS submits, and checks that the very same bytes were forwarded on a success, and else nothing.
func (f *fixture) expectXDS(submission []byte, status int, summary string, headers ...string) xds.Response {
	f.t.Helper()
	earlier := len(f.behind.Received())
	answer := f.send(http.MethodPost, "/xds/iti42", submission, append([]string{"Content-Type", xds.ContentType}, headers...)...)
	response, err := xds.ReadResponse(answer.body)
	if err != nil || answer.status != status || response.Summary() != summary {
		f.t.Errorf("want %d %s, got %d %s\nfor %.1200s", status, summary, answer.status, answer.body, submission)
	}
	forwarded := slices.DeleteFunc(f.behind.Received()[earlier:], func(r xds.Received) bool {
		return r.Action == xds.StoredQuery && !bytes.Equal(r.Body, submission) // The gate's own question.
	})
	switch {
	case summary != "Success" && len(forwarded) > 0:
		f.t.Errorf("%s, yet the submission was forwarded", summary)
	case summary == "Success" && (len(forwarded) != 1 || !bytes.Equal(forwarded[0].Body, submission) ||
		forwarded[0].Header.Get("Content-Type") != answer.request.Header.Get("Content-Type")):
		f.t.Errorf("the submission did not arrive once and unchanged")
	}
	return response
}

var harmless = xds.Submission(xds.Document{Patient: silent, Created: "2024"})

func TestEachRefusedDocumentGetsItsOwnErrorAndNothingIsForwarded(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	submission := xds.Submission(
		xds.Document{Patient: silent, Created: "2019"}, xds.Document{Patient: "nobody", Created: "2019"},
		xds.Document{Patient: listed, Created: "2019"}, xds.Document{Patient: listed, Created: "2024"},
		xds.Document{Patient: unlisted, Created: "2019"}, xds.Document{Patient: silent, Created: "soon"})
	response := f.expectXDS(submission, http.StatusOK,
		"Failure XDSRegistryMetadataError@Document2 PregressoBlocked@Document3 PregressoPending@Document5 XDSRegistryMetadataError@Document6")
	if !bytes.Contains(submission, []byte("<wsa:MessageID>"+response.RelatesTo+"<")) {
		t.Errorf("the answer relates to %q", response.RelatesTo)
	}
}

func TestAnIDStaysTextInTheAnswer(t *testing.T) {
	t.Parallel()
	submission := bytes.ReplaceAll(xds.Submission(xds.Document{Patient: listed, Created: "2019"}), []byte("Document1"), []byte("&quot;/>&lt;a&amp;"))
	newFixture(t).expectXDS(submission, http.StatusOK, `Failure PregressoPending@"/><a&`)
}

func TestWhatCannotBeReadIsNotForwarded(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.expectXDS(harmless[:200], 400, "Fault")
	f.expectXDS(harmless, 415, "Fault", "Content-Type", "text/xml")
	f.expectXDS(harmless, 415, "Fault", "Content-Encoding", "gzip")
	f.expectXDS(slices.Concat(harmless, bytes.Repeat([]byte(" "), 8<<20)), 413, "Fault")
	f.expectXDS(bytes.ReplaceAll(harmless, []byte("rim:ExtrinsicObject"), []byte("rim:Identifiable")), 200, "Failure XDSRegistryMetadataError")
}

func TestMTOMIsForwardedAsItCameAndOtherHeadersAreNot(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	packed := slices.Concat([]byte("--b\r\nContent-Type: application/xop+xml\r\n\r\n"), harmless, []byte("\r\n--b--\r\n"))
	answer := f.send(http.MethodPost, "/xds/iti42", packed, "Content-Type", "multipart/related; boundary=b", "SOAPAction", "urn:other")
	got := f.behind.Received()
	if answer.status != http.StatusOK || len(got) != 1 || !bytes.Equal(got[0].Body, packed) || got[0].Header.Get("SOAPAction") != "" {
		t.Errorf("got %s, and the registry %+v", answer.body, got)
	}
}

func TestTheRegistrysOwnRefusalIsRelayed(t *testing.T) {
	t.Parallel()
	f := newFixture(t, func(f *fixture) {
		f.forwardTo(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "application/soap+xml; x=y")
			w.WriteHeader(http.StatusInternalServerError)
			_, _ = io.WriteString(w, "<its-own-fault/>")
		}), time.Minute)
	})
	answer := f.send(http.MethodPost, "/xds/iti42", harmless, "Content-Type", xds.ContentType)
	if answer.status != 500 || string(answer.body) != "<its-own-fault/>" || answer.header.Get("Content-Type") != "application/soap+xml; x=y" {
		t.Errorf("got %d %v %s", answer.status, answer.header, answer.body)
	}
}

func TestARegistryThatGivesNoUsableAnswerIsAFailureWithItsCauseInTheLog(t *testing.T) {
	t.Parallel()
	for cause, registry := range map[string]http.HandlerFunc{
		"neither followed": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		},
		"larger than":    func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, 4<<20+1)) },
		"unexpected EOF": func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9") },
		"deadline": func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			<-r.Context().Done()
		},
	} {
		timeout := time.Minute
		if cause == "deadline" {
			timeout = 50 * time.Millisecond
		}
		f := newFixture(t, func(f *fixture) { f.forwardTo(registry, timeout) })
		f.expectXDS(harmless, http.StatusBadGateway, "Failure XDSRegistryNotAvailable")
		if !strings.Contains(f.log.String(), cause) {
			t.Errorf("%q is not in the log:\n%s", cause, f.log.String())
		}
	}
}

func TestWithoutARegistryNothingSucceeds(t *testing.T) {
	t.Parallel()
	newFixture(t, func(f *fixture) { f.Registry = nil }).expectXDS(harmless, 503, "Failure XDSRegistryNotAvailable")
}

func TestHealthDataLeavesTheMachineOnlyOverTLS(t *testing.T) {
	for address, accepted := range map[string]bool{
		"https://registry.example/iti42": true, "http://127.0.0.1:1/": true, "http://[::1]:1/": true,
		"http://registry.example/": false, "https://user:secret@registry.example/": false, "registry.example": false,
	} {
		if _, err := gate.ParseRegistryURL(address); (err == nil) != accepted {
			t.Errorf("%s: %v", address, err)
		}
	}
}
