package gate_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/worker/internal/gate"
)

func TestMain(m *testing.M) { testdb.Main(m) }

// The people of a fixture, named for where they stand once it is settled.
var (
	listed    = string(madeup.FiscalCode(1))
	listedSTP = string(madeup.WithSTP(1, "120").ID)
	unlisted  = string(madeup.FiscalCode(2)) // Opposed, but their region has not acknowledged it.
	revoked   = string(madeup.FiscalCode(3))
	silent    = string(madeup.FiscalCode(4))
)

// fixture is a gate on a real database, with a stand-in registry behind it.
type fixture struct {
	gate.Gate
	t      testing.TB
	db     *postgres.DB
	behind xds.Registry
	log    program.Buffer
	url    string
}

// newFixture has no period yet. Changes are made to the gate before it starts.
func newFixture(t testing.TB, changes ...func(*fixture)) *fixture {
	t.Helper()
	db, err := postgres.Open(testdb.URL(t), postgres.Options{ByKey: true})
	f := &fixture{t: t, db: db}
	f.must(err)
	t.Cleanup(func() { _ = db.Close() })
	f.Gate = gate.Gate{
		Register: consent.NewRegister(f.db, people.NewTable(f.db, testdb.Ring)),
		Zone:     time.UTC, RequestsPerMinute: 1e6, Log: cli.NewLogger(&f.log),
	}
	f.forwardTo(&f.behind, time.Minute)
	for _, change := range changes {
		change(f)
	}
	server := httptest.NewServer(f.Handler())
	f.url = server.URL
	t.Cleanup(func() {
		server.Close()
		for _, private := range []string{"TST", "STP", "blocked", "opposition"} {
			if strings.Contains(f.log.String(), private) {
				t.Errorf("the log holds %q:\n%s", private, f.log.String())
			}
		}
	})
	return f
}

func (f *fixture) forwardTo(registry http.Handler, timeout time.Duration) {
	server := httptest.NewServer(registry)
	f.t.Cleanup(server.Close)
	address, err := gate.ParseRegistryURL(server.URL)
	f.must(err)
	f.Registry = gate.NewRegistry(address, nil, timeout)
}

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) openPeriod(name string) {
	now := testdb.Get[time.Time](f.t, f.db, `SELECT clock_timestamp()`)
	f.must(f.Register.AddPeriod(f.t.Context(), consent.Window{Name: name, Opens: now, Closes: now.Add(time.Hour)}))
}

func (f *fixture) decide(id string, value consent.Value) {
	file, err := f.Register.File(f.t.Context(), people.Person{ID: ident.ID(id), Region: "120", Assisted: true})
	f.must(err)
	_, err = f.Register.Record(f.t.Context(), file, consent.Request{Value: value, Seen: file.Standing().Receipt, Via: consent.ViaCard})
	f.must(err)
}

func (f *fixture) seal(name string) {
	f.must(f.Register.EndNow(f.t.Context(), name))
	_, err := f.Register.SealDue(f.t.Context())
	f.must(err)
}

func (f *fixture) list(ids ...string) {
	testdb.Exec(f.t, f.db, `INSERT INTO blocklist_entries (id, region, opposed_at, added_in)
		SELECT person_id, region, opposed_at, 1 FROM outcomes WHERE person_id = ANY ($1)`, postgres.Texts(ids))
}

// settled runs one period to its end.
func settled(f *fixture) {
	f.openPeriod("first")
	for _, id := range []string{listed, listedSTP, unlisted, revoked} {
		f.decide(id, consent.Opposed)
	}
	f.decide(revoked, consent.Revoked)
	f.seal("first")
	f.list(listed, listedSTP)
}

type reply struct {
	request *http.Request
	status  int
	header  http.Header
	body    []byte
}

// send makes a request with headers given as names and values in turn.
func (f *fixture) send(method, path string, body []byte, headers ...string) reply {
	f.t.Helper()
	request, err := http.NewRequestWithContext(f.t.Context(), method, f.url+path, bytes.NewReader(body))
	f.must(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := http.DefaultClient.Do(request)
	f.must(err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	f.must(err)
	return reply{request, response.StatusCode, response.Header, content}
}
