package people_test

import (
	"bytes"
	"crypto/tls"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

var authority = pki.NewAuthority("Made-up authority")

func startRegistry(t *testing.T, all ...madeup.Person) *ana.Registry {
	t.Helper()
	service, err := ana.Start(authority, all...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(service.Close)
	return service
}

func client(service *ana.Registry, config *tls.Config, timeout time.Duration) people.Registry {
	address, _ := url.Parse(service.URL)
	return people.NewLive(address, config, timeout)
}

func trusted(service *ana.Registry) people.Registry {
	return client(service, authority.ClientConfig("caller"), time.Minute)
}

// underContract checks each question and answer against the published description, and counts them.
func underContract(t *testing.T, calls *atomic.Int64) ana.Behaviour {
	t.Helper()
	contract, err := openapi3.NewLoader().LoadFromFile("../../docs/registry.openapi.yaml")
	if err == nil {
		err = contract.Validate(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return func(w http.ResponseWriter, r *http.Request, proper http.Handler) {
		calls.Add(1)
		path := contract.Paths.Find(r.URL.Path)
		question := &openapi3filter.RequestValidationInput{Request: r, Route: &routers.Route{Spec: contract, PathItem: path, Operation: path.Post}}
		if err := openapi3filter.ValidateRequest(r.Context(), question); err != nil {
			t.Error(err)
		}
		given := httptest.NewRecorder()
		proper.ServeHTTP(given, r)
		answer := &openapi3filter.ResponseValidationInput{RequestValidationInput: question, Status: given.Code, Header: given.Header(),
			Body: io.NopCloser(bytes.NewReader(given.Body.Bytes()))}
		if err := openapi3filter.ValidateResponse(r.Context(), answer); err != nil {
			t.Error(err)
		}
		w.WriteHeader(given.Code)
		_, _ = given.Body.WriteTo(w)
	}
}

func TestTheLiveRegistryKeepsItsContractAndAnswersAsTheImportedFileDoes(t *testing.T) {
	t.Parallel()
	all := append(slices.Collect(madeup.Crowd(1200)), madeup.WithSTP(1, "120"))
	all[1].PreviousIDs = []ident.ID{"12345679000", madeup.WithSTP(2, "120").ID}
	all[2].Assisted, all[2].DiedOn = false, rome.Date{Year: 2025, Month: 3, Day: 4}
	all[3].ReactivatedOn = rome.Date{Year: 2024, Month: 12, Day: 31}
	table, service := madeup.Load(t, testdb.New(t), all...), startRegistry(t, all...)
	var calls atomic.Int64
	service.Behave(underContract(t, &calls))
	live := trusted(service)

	stranger := madeup.WithCard(5000, "030")
	ids := []ident.ID{stranger.ID, all[0].ID}
	for _, person := range all {
		ids = append(ids, person.Codes()...)
	}
	want, _ := table.Lookup(t.Context(), ids)
	got, err := live.Lookup(t.Context(), ids)
	same := func(a, b people.Person) bool { return reflect.DeepEqual(a, b) }
	if err != nil || len(got) != len(all)+2 || !maps.EqualFunc(got, want, same) || calls.Load() != 2 {
		t.Errorf("found %d people in %d calls (%v), and the file has %d", len(got), calls.Load(), err, len(want))
	}

	wrong, underOldCode := all[0], all[1]
	wrong.Proof, underOldCode.ID = all[1].Proof, "12345679000"
	for i, person := range []madeup.Person{wrong, stranger, all[0], all[2], all[1200], underOldCode} {
		want, wantErr := table.Match(t.Context(), person.ID, person.Proof)
		got, err := live.Match(t.Context(), person.ID, person.Proof)
		if !same(got, want) || !errors.Is(err, wantErr) || (err != nil) != (i < 2) {
			t.Errorf("case %d: got %+v (%v), want %+v (%v)", i, got, err, want, wantErr)
		}
	}
}

func expectUnavailable(t *testing.T, why string, registry people.Registry) {
	t.Helper()
	found, lookupErr := registry.Lookup(t.Context(), []ident.ID{a})
	_, matchErr := registry.Match(t.Context(), a, card)
	for _, err := range []error{lookupErr, matchErr} {
		if !errors.Is(err, people.ErrUnavailable) || found != nil || strings.Contains(err.Error(), "TST") {
			t.Errorf("%s: got %v, %v", why, found, err)
		}
	}
}

func TestARegistryThatFailsIsUnavailableAndThenRecovers(t *testing.T) {
	t.Parallel()
	service := startRegistry(t, madeup.WithCard(1, "030"))
	live := trusted(service)
	for why, behaviour := range map[string]ana.Behaviour{
		"down":      ana.Down,
		"not found": func(w http.ResponseWriter, r *http.Request, _ http.Handler) { http.NotFound(w, r) },
		"a right answer under an error": func(w http.ResponseWriter, r *http.Request, proper http.Handler) {
			w.WriteHeader(http.StatusInternalServerError)
			proper.ServeHTTP(w, r)
		},
		"a redirect": func(w http.ResponseWriter, r *http.Request, proper http.Handler) {
			if r.URL.RawQuery != "" {
				proper.ServeHTTP(w, r)
				return
			}
			http.Redirect(w, r, r.URL.Path+"?again", http.StatusTemporaryRedirect)
		},
		"too long": func(w http.ResponseWriter, r *http.Request, proper http.Handler) {
			proper.ServeHTTP(w, r)
			_, _ = w.Write(bytes.Repeat([]byte(" "), 4<<20))
		},
	} {
		service.Behave(behaviour)
		expectUnavailable(t, why, live)
	}
	service.Behave(ana.Silent)
	expectUnavailable(t, "silent", client(service, authority.ClientConfig("caller"), 100*time.Millisecond))

	service.Behave(nil)
	expectUnavailable(t, "no client certificate", client(service, &tls.Config{RootCAs: authority.Pool()}, time.Minute))
	distrustful := authority.ClientConfig("caller")
	distrustful.RootCAs = pki.NewAuthority("Another").Pool()
	expectUnavailable(t, "an unknown server", client(service, distrustful, time.Minute))
	if person, err := people.Find(t.Context(), live, a); err != nil || !person.Assisted {
		t.Errorf("afterwards: %+v, %v", person, err)
	}
}

// saying answers both operations with one result, whose statuses are written as YES and NO.
func saying(result string) ana.Behaviour {
	return func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		body := strings.NewReplacer("YES", "match", "NO", "no_match").Replace(result)
		if r.URL.Path == "/v1/lookups" {
			body = `{"results":[` + strings.NewReplacer("YES", "found", "NO", "unknown").Replace(result) + `]}`
		}
		_, _ = io.WriteString(w, spellOut.Replace(body))
	}
}

func TestAnAnswerOutsideTheContractNeverReadsAsNoCover(t *testing.T) {
	t.Parallel()
	service := startRegistry(t)
	live := trusted(service)
	const sound = `{"id":"<a>","status":"YES","person":{"id":"<a>","region":"030","assisted":true,"died_on":null,"extra":1}}`
	service.Behave(saying(sound))
	if person, err := live.Match(t.Context(), a, card); err != nil || !person.Assisted {
		t.Fatalf("the sound answer gave %+v, %v", person, err)
	}
	with := func(old, changed string) string { return strings.Replace(sound, old, changed, 1) }
	for _, result := range []string{
		``, `{}`, `null`, `<html>`, sound + "," + sound, sound[:40],
		`{"id":"<a>"}`, `{"id":"<b>","status":"NO"}`, `{"id":"<a>","status":"YES"}`,
		with("YES", "NO"), with("YES", "ok"),
		with(`"assisted":true,`, ``), with(`true`, `null`), with(`true`, `"false"`),
		with(`"030"`, `"30"`), with(`"030"`, `""`), with(`null`, `"31/05/2029"`),
		with(`{"id":"<a>","region"`, `{"id":"<b>","region"`),
		with(`"extra":1`, `"previous_ids":["<a>"]`), with(`"extra":1`, `"previous_ids":["TSTPRV63A01F205D"]`),
	} {
		service.Behave(saying(result))
		expectUnavailable(t, result, live)
	}

	service.Behave(nil)
	first, second := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	first.PreviousIDs, second.PreviousIDs = []ident.ID{c}, []ident.ID{c}
	service.Put(first, second)
	if _, err := live.Lookup(t.Context(), []ident.ID{a, b}); !errors.Is(err, people.ErrUnavailable) {
		t.Errorf("a code with two owners gave %v", err)
	}
}

func TestAWrongRegistrySettingIsNamed(t *testing.T) {
	for _, c := range []struct {
		setting string
		source  people.Source
	}{
		{"URL", people.Source{Mode: people.Mode{RegistryURL: "http://127.0.0.1"}}},
		{"URL", people.Source{Mode: people.Mode{RegistryURL: "https://user:word@127.0.0.1"}}},
		{"URL", people.Source{RegistryCert: "caller.crt"}},
		{"TIMEOUT", people.Source{Mode: people.Mode{RegistryURL: "https://127.0.0.1"}}},
		{"CERT", people.Source{Mode: people.Mode{RegistryURL: "https://127.0.0.1"}, RegistryTimeout: time.Second}},
	} {
		_, err := c.source.Registry(nil, testdb.Ring)
		if blamed, ok := errors.AsType[*cli.SettingError](err); !ok || blamed.Name != "PREGRESSO_REGISTRY_"+c.setting {
			t.Errorf("%+v gave %v", c.source, err)
		}
	}
}
