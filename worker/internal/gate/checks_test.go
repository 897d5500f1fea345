package gate_test

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestAFullBatchIsAnsweredInOrderHoweverItsCodesAreTyped(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	typed := " " + strings.ToLower(listed[:6]) + "-\u200b" + listed[6:]
	documents := []document{{Patient: silent, Created: lastOld}, {Patient: typed, Created: lastOld}, {Patient: listed, Created: firstNew},
		{Patient: unlisted, Created: lastOld}, {Patient: listed, Created: lastOld}}
	want := []string{"allowed/no_opposition", "blocked/opposition", "allowed/not_old", "pending/not_final", "blocked/opposition"}
	if got := f.check(slices.Repeat(documents, 200)...); !slices.Equal(got, slices.Repeat(want, 200)) {
		t.Errorf("got %v", got)
	}
	if got := f.check(); len(got) != 0 {
		t.Errorf("an empty batch got %v", got)
	}
}

func TestABadRequestGetsItsCauseAndNoVerdict(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	good := document{Patient: listed, Created: firstNew}
	with := func(more string) string { return strings.Replace(batch(good), `"}`, `",`+more+`}`, 1) }
	for _, c := range []struct {
		body   string
		status int
		cause  string
	}{
		{``, 400, "not JSON"},
		{`{"documents":[`, 400, "not JSON"},
		{batch(good) + batch(good), 400, "not JSON"},
		{with("\"type_code\":\"\xff\""), 400, "UTF-8"},
		{`{}`, 400, "documents is missing"},
		{`[]`, 400, "wrong type"},
		{`{"documents":null}`, 400, `"/documents"`},
		{`{"documents":[` + strings.Repeat("[", 50_000), 400, `"/documents/0"`},
		{with(`"prior_consent":"true"`), 400, `"/documents/0/prior_consent"`},
		{with(`"service_ended":"2019-01-01"`), 400, "unknown"},
		{with(`"Service_End":"2019-01-01"`), 400, "unknown"},
		{with(`"` + listed + `":1`), 400, `"/documents/0"`},
		{with(`"created_at":"2019-01-01"`), 400, "repeated"},
		{with(`"service_end":""`), 422, "/documents/0/service_end"},
		{with(`"service_start":"2021-02-29"`), 422, "/documents/0/service_start"},
		{`{"documents":[null]}`, 422, "creation is missing"},
		{batch(good, document{Patient: listed, Created: "2021-03-01T10:00:00"}), 422, "with its offset"},
		{batch(good, document{Patient: listed[:15] + "0", Created: lastOld}), 422, "/documents/1/patient_id"},
		{batch(document{Patient: "ENI1202010000001", Created: lastOld}), 422, "ENI codes"},
		{batch(document{Created: firstNew}), 422, "code is missing"},
		{batch(document{Patient: strings.Repeat("A", 201), Created: firstNew}), 422, "at most 200 bytes"},
		{with(`"care_regimes":"NOSSN"`), 400, `"/documents/0/care_regimes"`},
		{batch(slices.Repeat([]document{good}, 1001)...), 413, "at most 1000 documents"},
		{batch(good) + strings.Repeat(" ", 1<<20), 413, "1 MiB"},
	} {
		answer := f.call(http.MethodPost, "/v1/checks", c.body)
		body := string(answer.body)
		if answer.status != c.status || !strings.Contains(body, c.cause) || strings.Contains(body, "TST") || strings.Contains(body, "allowed") {
			t.Errorf("%.120s: got %s, want %d with %s", c.body, body, c.status, c.cause)
		}
	}
	for _, header := range [][]string{{"Content-Type", "text/plain"}, {"Content-Encoding", "gzip"}} {
		if answer := f.call(http.MethodPost, "/v1/checks", batch(good), header...); answer.status != http.StatusUnsupportedMediaType {
			t.Errorf("%v: got %s", header, answer.body)
		}
	}
}

func TestEveryUnreadableValueOfABatchIsNamed(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	answer := f.call(http.MethodPost, "/v1/checks", batch(slices.Repeat([]document{{"?", "?", "?", "?", "", false}}, 1000)...))
	var problem struct{ Errors []struct{ Pointer string } }
	f.must(json.Unmarshal(answer.body, &problem))
	if len(problem.Errors) != 4000 || problem.Errors[3999].Pointer != "/documents/999/service_end" {
		t.Errorf("got %d errors", len(problem.Errors))
	}
}

func TestOtherPathsAndMethodsAreProblemsToo(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	for path, want := range map[string]int{"/v1/checks?patient_id=" + listed: 405, "/v1/checks/" + listed: 404} {
		answer := f.send(http.MethodGet, path, nil)
		if answer.status != want || answer.header.Get("Content-Type") != "application/problem+json" || strings.Contains(string(answer.body), listed) {
			t.Errorf("%s: got %d %s", path, answer.status, answer.body)
		}
	}
}

func TestWithoutTheRegisterNothingOldIsAllowed(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled)
	if answer := f.call(http.MethodGet, "/status", ""); answer.status != http.StatusOK {
		t.Fatalf("got %s", answer.body)
	}
	testdb.Exec(t, f.db, `ALTER TABLE decisions RENAME TO gone`)

	old, recent := document{Patient: silent, Created: lastOld}, document{Patient: silent, Created: firstNew}
	for _, answer := range []reply{f.call(http.MethodGet, "/status", ""), f.call(http.MethodPost, "/v1/checks", batch(recent, old))} {
		if answer.status != http.StatusServiceUnavailable {
			t.Errorf("got %s", answer.body)
		}
	}
	f.expectXDS(xds.Submission(xds.Document{Patient: silent, Created: lastOldXDS}), 503, "Failure XDSRegistryNotAvailable")
	if got := f.check(recent); got[0] != "allowed/not_old" {
		t.Errorf("a new document needs no register, yet got %v", got)
	}
	if !strings.Contains(f.log.String(), "does not exist") {
		t.Errorf("the cause is not in the log:\n%s", f.log.String())
	}
}
