package notify

import (
	"context"
	"crypto/tls"
	"io"
	"log/slog"
	"sync"
	"testing"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) {
	slog.SetDefault(slog.New(slog.NewTextHandler(io.Discard, nil)))
	testdb.Main(m)
}

var authority = pki.NewAuthority("Made-up authority")

// scene is a database, and those regions that a test asks for.
type scene struct {
	*testing.T
	db     *postgres.DB
	policy Policy
	people int
}

func newScene(t *testing.T) *scene {
	t.Parallel()
	return &scene{T: t, db: testdb.New(t), policy: Policy{RetryDelay: time.Hour, MaxRetryDelay: 8 * time.Hour, MaxRefusals: 3, Lease: 10 * time.Second}}
}

func (s *scene) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *scene) exec(query string, args ...any) {
	s.Helper()
	testdb.Exec(s, s.db, query, args...)
}

func (s *scene) holds(query string, args ...any) bool {
	s.Helper()
	return testdb.Get[bool](s, s.db, query, args...)
}

// region starts a stand-in, and owes it some messages.
func (s *scene) region(code ident.Region, messages int) *regions.Region {
	region, err := regions.StartOne(authority)
	s.must(err)
	s.Cleanup(region.Close)
	s.exec(`UPDATE regions SET url = $2 WHERE code = $1`, code, region.URL)
	s.owe(code, messages)
	return region
}

func (s *scene) owe(code ident.Region, messages int) {
	var ids []ident.ID
	for range messages {
		ids = append(ids, madeup.FiscalCode(s.people))
		s.people++
	}
	s.exec(`INSERT INTO outbox (seal_id, person_id, patient_id, region, opposed_at) SELECT 1, id, id, $2, now() FROM unnest($1::text[]) id`,
		postgres.Texts(ids), code)
}

func (s *scene) courier() *Courier {
	return NewCourier(s.db, s.policy, func() (*tls.Config, error) { return authority.ClientConfig("Pregresso"), nil })
}

func (s *scene) once() {
	s.Helper()
	s.must(s.courier().DeliverOnce(s.Context()))
}

// daemon delivers again and again, as `worker run` does, until the test ends.
func (s *scene) daemon() {
	ctx, cancel := context.WithCancel(s.Context())
	var running sync.WaitGroup
	running.Go(func() {
		for courier := s.courier(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
			if err := courier.Deliver(ctx); err != nil && ctx.Err() == nil {
				s.Error(err)
			}
		}
	})
	s.Cleanup(func() { cancel(); running.Wait() })
}

// skipWaits lets the time of every back-off and pause go by.
func (s *scene) skipWaits() {
	s.exec(`UPDATE outbox SET due_at = now() WHERE due_at > now(); UPDATE regions SET paused_until = 'epoch'`)
}

func (s *scene) status(code ident.Region) RegionStatus {
	all, err := Status(s.Context(), s.db)
	s.must(err)
	for _, status := range all {
		if status.Region == code {
			return status
		}
	}
	s.Fatal("no status for " + code)
	return RegionStatus{}
}

// gate holds a region's calls until it is opened, at the latest when the test ends.
func (s *scene) gate(region *regions.Region) (open func()) {
	ctx, open := context.WithCancel(s.Context())
	region.Script(func(regions.Notification) regions.Fault {
		<-ctx.Done()
		return regions.None
	})
	return open
}
