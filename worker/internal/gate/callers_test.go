package gate_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/xds"
)

func TestMTOMAsJavaWritesItPasses(t *testing.T) {
	t.Parallel()
	const id = "<rootpart*1@caller.example>"
	body := "--uuid:1\r\nContent-Id: " + id + "\r\nContent-Type: application/xop+xml;charset=utf-8\r\n\r\n" + string(harmless) + "\r\n--uuid:1--"
	newFixture(t).expectXDS([]byte(body), http.StatusOK, "Success",
		"Content-Type", `multipart/related;start="`+id+`";type="application/xop+xml";boundary="uuid:1"`)
}

func TestASlotWithNoValueStatesNothing(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	emptied := func(d xds.Document) []byte {
		d.Patient = listed
		return bytes.Replace(xds.Submission(d), []byte("<rim:Value>2030</rim:Value>"), nil, 1)
	}
	f.expectXDS(emptied(xds.Document{Created: "2024", ServiceStop: "2030"}), http.StatusOK, "Success")
	f.expectXDS(emptied(xds.Document{Created: "2024", ServiceStart: "2019", ServiceStop: "2030"}), http.StatusOK, blocked)
	f.expectXDS(emptied(xds.Document{Created: "2030"}), http.StatusOK, "Failure XDSRegistryMetadataError@Document1")
}

func TestARegistryMayNameADocumentByItsBareUUID(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled, func(f *fixture) {
		f.forwardTo(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			answer := httptest.NewRecorder()
			f.behind.ServeHTTP(answer, r)
			_, _ = io.WriteString(w, strings.ReplaceAll(answer.Body.String(), `Object="urn:uuid:`, `Object="`))
		}), time.Minute)
	})
	f.behind.Hold(loaded)
	f.underBothActions("Success", hiding)
	f.underBothActions(blocked, xds.Entry{Document: oldReport, Updates: loaded.ID, UniqueID: "1.2.3^OTHER"})
}

func TestAnUpdateMayLeaveOutTheHashButNotTheUniqueID(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	f.behind.Hold(loaded, xds.Entry{Document: oldReport, ID: "urn:uuid:unnamed", Hash: "aa"})
	f.underBothActions("Success", xds.Entry{Document: oldReport, Updates: loaded.ID, UniqueID: loaded.UniqueID})
	f.underBothActions(blocked, xds.Entry{Document: oldReport, Updates: loaded.ID, Hash: loaded.Hash})
	f.underBothActions(blocked, xds.Entry{Document: oldReport, Updates: "urn:uuid:unnamed"})
}

func TestARefusedUpdateOrReplacementNamesTheObstacle(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	f.behind.Hold(loaded, xds.Entry{ID: "gone", Document: oldReport, Deprecated: true},
		xds.Entry{ID: "new", Document: xds.Document{Patient: listed, Created: firstNewXDS}},
		xds.Entry{ID: "undated", Document: xds.Document{Patient: listed}})
	for cause, entry := range map[string]xds.Entry{
		"does not hold": {Updates: "nothing"}, "deprecated": {Replaces: "gone"}, "new or exempt": {Replaces: "new"},
		"creationTime is missing": {Updates: "undated"}, "keep the unique id": {Updates: loaded.ID},
	} {
		entry.Document = oldReport
		errs := f.expectXDS(xds.SubmissionOf(entry), http.StatusOK, blocked).Registry.Errors
		if len(errs) != 1 || !strings.Contains(errs[0].Context, cause) {
			t.Errorf("got %+v, want %q", errs, cause)
		}
	}
}

func TestTheCallerLearnsWhyTheRegistryDidNotSayWhatItHolds(t *testing.T) {
	t.Parallel()
	failure := func(code string) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, failedQuery(code, listed)) }
	}
	for ending, registry := range map[string]http.HandlerFunc{
		"status 401":                    func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) },
		"the connection failed":         func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"the error is XDSRegistryError": failure("XDSRegistryError"),
		"the status is not Success":     failure(listed),
	} {
		f := newFixture(t, func(f *fixture) { f.forwardTo(registry, time.Minute) })
		errs := f.expectXDS(xds.SubmissionOf(hiding), http.StatusServiceUnavailable, "Failure XDSRegistryNotAvailable").Registry.Errors
		if len(errs) != 1 || !strings.HasSuffix(errs[0].Context, ending) {
			t.Errorf("got %+v, want %q", errs, ending)
		}
	}
}
