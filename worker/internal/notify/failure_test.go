package notify

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestEachFaultIsRecordedByItsCauseAndTheMessageIsRepeatedUnderItsID(t *testing.T) {
	s := newScene(t)
	causes := map[regions.Fault]string{
		regions.LostAnswer: "connection reset", regions.Timeout: "time-out", regions.Reset: "connection reset",
		regions.Down: "connection reset", regions.ServerError: "HTTP 500", regions.Busy: "HTTP 503",
		regions.SOAPFault: "SOAP fault: soap:Server: the archive is locked", regions.HTMLPage: "HTML page",
		regions.EmptyBody: "empty answer", regions.EndlessBody: "answer too large", regions.Redirect: "redirect (HTTP 307)",
		regions.WrongCertificate: "wrong certificate", regions.MissingEndpoint: "missing endpoint (HTTP 404)",
		regions.Refusal: "refused: AU1: <b>Assistito [identifier]</b> non trovato",
	}
	faults, all := map[ident.Region]regions.Fault{}, regions.Regions{}
	for fault := range causes {
		code := ident.Regions()[len(all)]
		faults[code], all[code] = fault, s.region(code, 1)
		if all[code].Misbehave(fault); fault == regions.Timeout {
			s.exec(`UPDATE regions SET timeout_ms = 2000 WHERE code = $1`, code)
		}
	}
	s.once()
	for code, fault := range faults {
		if got := s.status(code); got.Waiting != 1 || got.LastError == nil || !strings.HasPrefix(got.LastError.String(), causes[fault]) {
			t.Errorf("%s: %+v, want the cause %q", fault, got, causes[fault])
		}
		if calls := all[code].Calls(); calls > 1 {
			t.Errorf("%s: %d calls", fault, calls)
		}
		all[code].Misbehave(regions.None)
	}

	s.exec(`UPDATE regions SET timeout_ms = 15000`)
	s.skipWaits()
	s.once()
	for code, fault := range faults {
		received := all[code].Received()
		id := testdb.Get[string](t, s.db, `SELECT 'urn:uuid:' || message_id FROM outbox WHERE region = $1 AND acknowledged_at IS NOT NULL`, code)
		if repeated := fault == regions.LostAnswer; (len(received) == 2) != repeated || received[0].MessageID != id || received[len(received)-1].MessageID != id {
			t.Errorf("%s: received %+v, want the id %s", fault, received, id)
		}
	}
}

func TestARegionThatIsAbsentOrNotImportedSaysSo(t *testing.T) {
	s := newScene(t)
	s.region("010", 1).Close()
	s.owe("020", 1)
	s.once()
	for code, want := range map[ident.Region]string{"010": "connection refused", "020": "missing endpoint"} {
		if got := s.status(code).LastError; got == nil || got.Cause != want {
			t.Errorf("%s: got %v, want %q", code, got, want)
		}
	}
}

func TestARegionsOwnAuthorityReplacesTheCommonOneForItAlone(t *testing.T) {
	s := newScene(t)
	for _, code := range []ident.Region{"010", "020", "030"} {
		s.region(code, 1)
	}
	other := pki.NewAuthority("Other").CertPEM()
	s.exec(`UPDATE regions SET authority = $1 WHERE code = '010'`, string(other))
	s.exec(`UPDATE regions SET authority = $1 WHERE code = '020'`, string(other)+string(authority.CertPEM()))
	s.once()
	if got := s.status("010").LastError; got == nil || got.Cause != "wrong certificate" {
		t.Errorf("the common authority still counts: %v", got)
	}
	if s.status("020").Acknowledged+s.status("030").Acknowledged != 2 {
		t.Error("the other regions were not notified")
	}
}

func TestOutsideTextBecomesOneBoundedLineWithoutIdentifiers(t *testing.T) {
	for text, want := range map[string]string{
		"a\r\n\tb\x00c\x1b[2J\u202ed":                       "a b c [2J d",
		"cf=tstsmn63a01f2L5h, STP1202010000001 12345678903": "cf=[identifier], [identifier] [identifier]",
		"'; DROP TABLE outbox; -- già":                      "'; DROP TABLE outbox; -- già",
		strings.Repeat("è", 600):                            strings.Repeat("è", 499) + "…",
	} {
		if got := plain(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRetryAfterIsReadAsSecondsOrADate(t *testing.T) {
	for header, want := range map[string]time.Duration{
		"": 0, "-5": 0, "soon": 0, "120": 2 * time.Minute, "9999999999999": maxRetryAfter,
		time.Now().Add(-time.Hour).UTC().Format(http.TimeFormat):    0,
		time.Now().Add(3 * time.Hour).UTC().Format(http.TimeFormat): 3 * time.Hour,
	} {
		if got := retryAfter(header); got > want || got < want*9/10 {
			t.Errorf("%q: got %s, want %s", header, got, want)
		}
	}
}

func TestBackOffDoublesWithJitterUpToItsLimit(t *testing.T) {
	policy, seen := Policy{RetryDelay: time.Second, MaxRetryDelay: time.Minute}, map[time.Duration]bool{}
	for earlier := range 100 {
		full := min(time.Second<<min(earlier, 10), time.Minute)
		got := policy.backoff(earlier)
		if seen[got] = true; got > full || got < full/2 {
			t.Errorf("after %d failures: %s", earlier, got)
		}
	}
	if len(seen) < 90 {
		t.Errorf("only %d different delays", len(seen))
	}
}
