//go:build full

package systemtest

import (
	"context"
	"flag"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

var receiptsPerStep = flag.Int("receipts", 150, "receipts that a drill waits for before and after each fault")

var receiptCode = regexp.MustCompile(`\b[0-9A-Z]{4}(-[0-9A-Z]{4}){3}\b`)

// population is more people than a drill's crowd can get through.
func population() []madeup.Person { return slices.Collect(madeup.Crowd(20_000 + 20**receiptsPerStep)) }

// crowd is people who oppose one after another, each trying until they see a receipt.
type crowd struct {
	t      *testing.T
	people []madeup.Person
	stop   func()

	mu       sync.Mutex
	shown    map[ident.ID]string // The code on each receipt.
	failures map[int]int         // By status; 0 stands for no answer.
	unguided int                 // Refusals with no Retry-After.
}

func startCrowd(t *testing.T, people []madeup.Person, clients int, site string, transport http.RoundTripper) *crowd {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	var next atomic.Int64
	c := &crowd{t: t, people: people, stop: func() { cancel(); running.Wait() }, shown: map[ident.ID]string{}, failures: map[int]int{}}
	t.Cleanup(c.stop)
	for range clients {
		running.Go(func() {
			for n := next.Add(1); n <= int64(len(people)) && ctx.Err() == nil; n = next.Add(1) {
				for ctx.Err() == nil && !c.try(world.NewVisitor(site, transport), people[n-1]) {
					time.Sleep(50 * time.Millisecond)
				}
			}
		})
	}
	return c
}

// try is one journey, which is never cut short from this side.
func (c *crowd) try(visitor *world.Visitor, person madeup.Person) bool {
	page, err := visitor.SignIn(context.Background(), person)
	if err == nil && page.Standing() == "opposed" { // An earlier try was recorded, and its answer lost.
		page, err = visitor.Get(context.Background(), "/it/receipt")
	} else if err == nil && page.Code == http.StatusOK {
		page, err = visitor.Choose(context.Background(), page, world.Oppose)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case err != nil:
		c.failures[0]++
	case page.IsReceipt():
		c.shown[person.ID] = strings.ReplaceAll(receiptCode.FindString(page.Body), "-", "")
		return true
	default:
		c.failures[page.Code]++
		if page.Header.Get("Retry-After") == "" {
			c.unguided++
		}
	}
	return false
}

func (c *crowd) count() (receipts, failures int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, count := range c.failures {
		failures += count
	}
	return len(c.shown), failures
}

// advance waits for a step's worth of new receipts.
func (c *crowd) advance() {
	c.t.Helper()
	start, _ := c.count()
	for more := range *receiptsPerStep {
		world.Eventually(c.t, "people get receipts", func() bool { now, _ := c.count(); return now > start+more })
	}
}

// suffer makes a fault, and waits until someone has met it.
func (c *crowd) suffer(fault func()) {
	c.t.Helper()
	_, before := c.count()
	fault()
	world.Eventually(c.t, "the fault is felt", func() bool { _, now := c.count(); return now > before })
}

// check stops the crowd, and finds each receipt in db's register, as that person's only decision.
// It fails on any answer but a receipt and those tolerated.
func (c *crowd) check(db *postgres.DB, tolerated ...int) {
	c.t.Helper()
	c.stop()
	c.t.Logf("%d receipts; failed tries by status: %v", len(c.shown), c.failures)
	for status, count := range c.failures {
		if !slices.Contains(tolerated, status) {
			c.t.Errorf("%d tries ended with status %d", count, status)
		}
	}
	if c.unguided > 0 {
		c.t.Errorf("%d refusals had no Retry-After", c.unguided)
	}
	for id, code := range c.shown {
		held := testdb.Get[string](c.t, db, `SELECT coalesce(string_agg(value || ' ' || receipt, ', '), 'nothing') FROM decisions WHERE person_id = $1`, id)
		if held != "opposed "+code {
			c.t.Errorf("%s was shown receipt %s, and the register holds %s", id, code, held)
		}
	}
}

// checkHonoured finds everyone who saw a receipt at their own region and no other, and on its block list.
func (c *crowd) checkHonoured(w *world.Test) {
	c.t.Helper()
	told := map[ident.ID][]ident.Region{}
	for code, region := range w.Regions {
		for _, notification := range region.Received() {
			told[notification.PatientID] = append(told[notification.PatientID], code)
		}
	}
	_, blocked := listed(c.t, w)
	for _, person := range c.people {
		regions := slices.Compact(told[person.ID]) // A fault may have a message repeated.
		if _, shown := c.shown[person.ID]; shown && (!slices.Equal(regions, []ident.Region{person.Region}) || blocked[person.ID] != person.Region) {
			c.t.Errorf("%s of %s saw a receipt: notified to %q, listed for %q", person.ID, person.Region, regions, blocked[person.ID])
		}
	}
}

// pooled keeps connections for many clients, as their browsers would.
func pooled(t *testing.T) *http.Transport {
	transport := &http.Transport{MaxIdleConnsPerHost: 2000}
	t.Cleanup(transport.CloseIdleConnections)
	return transport
}
