package modeltest

import (
	"crypto/tls"
	"net/url"
	"testing"
	"time"

	"pgregory.net/rapid"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

var recipients = []ident.Region{ident.SASN, "030", "120"}

// date is the model's nth day. The clocks go forward on day 30.
func date(n int) rome.Date { return rome.Date{Year: 2024, Month: time.March, Day: 1}.Add(0, n) }

// product is the real thing, on a database of its own.
type product struct {
	t        testing.TB
	db       *postgres.DB
	clock    testdb.Clock
	registry people.Registry
	register *consent.Register
	courier  *notify.Courier
	regions  regions.Regions
	live     *ana.Registry // Nil with the imported file.
}

// oneHistory lends the test's helpers the lifetime and the failures of one history.
type oneHistory struct {
	testing.TB
	history *rapid.T
}

func (h oneHistory) Cleanup(f func())                  { h.history.Cleanup(f) }
func (h oneHistory) Fatal(args ...any)                 { h.history.Fatal(args...) }
func (h oneHistory) Fatalf(format string, args ...any) { h.history.Fatalf(format, args...) }

func newProduct(t testing.TB) *product {
	p := &product{t: t, db: testdb.New(t), regions: regions.Regions{}}
	p.clock = testdb.StopClock(t, p.db, date(0).Start())
	p.registry = people.NewTable(p.db, testdb.Ring)
	p.register = consent.NewRegister(p.db, p.registry)

	authority := pki.NewAuthority("Regions")
	t.Cleanup(p.regions.Close)
	for _, code := range recipients {
		region, err := regions.StartOne(authority)
		p.must(err)
		p.regions[code] = region
		testdb.Exec(t, p.db, `UPDATE regions SET url = $2 WHERE code = $1`, code, region.URL)
	}
	config := authority.ClientConfig("worker")
	policy := notify.Policy{RetryDelay: time.Hour, MaxRetryDelay: time.Hour, MaxRefusals: 1, Lease: time.Minute}
	p.courier = notify.NewCourier(p.db, policy, func() (*tls.Config, error) { return config, nil })
	return p
}

func (p *product) must(err error) {
	if err != nil {
		p.t.Fatal(err)
	}
}

// load imports the registry's view of people.
func (p *product) load(all ...*person) {
	var records []madeup.Person
	for _, who := range all {
		record := people.Person{ID: who.id(), PreviousIDs: who.codes[:len(who.codes)-1], Region: who.region, Assisted: who.assisted}
		if who.adult != nil {
			record.BirthDate = date(who.adult.first).Add(-18, 0)
		}
		if who.reactivated != nil {
			record.ReactivatedOn = date(who.reactivated.first)
		}
		records = append(records, madeup.Person{Person: record})
	}
	if p.live != nil {
		p.live.Put(records...)
		return
	}
	madeup.Load(p.t, p.db, records...)
}

func (p *product) useLiveRegistry() {
	authority := pki.NewAuthority("Registry")
	var err error
	p.live, err = ana.Start(authority)
	p.must(err)
	p.t.Cleanup(p.live.Close)
	address, err := url.Parse(p.live.URL)
	p.must(err)
	p.registry = people.Remembering(p.db, people.NewLive(address, authority.ClientConfig("caller"), time.Minute))
	p.register = consent.NewRegister(p.db, p.registry)
}

func (p *product) deliverAndPublish() {
	_, err := notify.Retry(p.t.Context(), p.db, recipients)
	p.must(err)
	p.must(p.courier.DeliverOnce(p.t.Context()))
	_, err = blocklist.Publish(p.t.Context(), p.db, blocklist.DeriveKey(testdb.Ring))
	p.must(err)
}

func (p *product) file(id ident.ID) consent.File {
	record, err := people.Find(p.t.Context(), p.registry, id)
	p.must(err)
	file, err := p.register.File(p.t.Context(), record)
	p.must(err)
	return file
}

func (p *product) decide(id ident.ID, value consent.Value, via consent.Via) error {
	file := p.file(id)
	_, err := p.register.Record(p.t.Context(), file, consent.Request{Value: value, Via: via, Seen: file.Standing().Receipt})
	return err
}

// notifications is what the regions received. A repeat would show twice.
func (p *product) notifications() (all []entry) {
	for code, region := range p.regions {
		for _, n := range region.Received() {
			all = append(all, entry{n.PatientID, code, n.OpposedAt.Unix()})
		}
	}
	return all
}

func (p *product) blockList() (all []entry) {
	var rows []struct {
		ID     ident.ID
		Region ident.Region
		Since  time.Time
	}
	p.must(p.db.SelectContext(p.t.Context(), &rows, `SELECT id, region, opposed_at AS since FROM blocklist_entries WHERE removed_in IS NULL`))
	for _, row := range rows {
		all = append(all, entry{row.ID, row.Region, row.Since.Unix()})
	}
	return all
}
