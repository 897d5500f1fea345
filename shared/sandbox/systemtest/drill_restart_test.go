//go:build full

package systemtest

import (
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/world"
)

// balancer sends requests to two instances in turns, and skips one whose /readyz fails. It never tries again.
type balancer struct {
	transport http.RoundTripper
	addresses [2]string
	ready     [2]atomic.Bool
	served    [2]atomic.Int64
	turn      atomic.Int64
}

func (b *balancer) RoundTrip(request *http.Request) (*http.Response, error) {
	i := b.turn.Add(1) % 2
	if !b.ready[i].Load() {
		i = 1 - i
	}
	b.served[i].Add(1)
	request = request.Clone(request.Context())
	request.URL.Host = b.addresses[i]
	return b.transport.RoundTrip(request)
}

func (b *balancer) watch(t *testing.T, i int) {
	for probe := world.NewVisitor("http://"+b.addresses[i], b.transport); t.Context().Err() == nil; time.Sleep(50 * time.Millisecond) {
		page, err := probe.Get(t.Context(), "/readyz")
		b.ready[i].Store(err == nil && page.Code == http.StatusOK)
	}
}

func TestFullDrillTwoPortalsShareAJourneyAndRestartInTurnWithNoFailure(t *testing.T) {
	people := population()
	w := world.ForTest(t).Open(people...)
	site := "http://" + program.FreeAddress()
	front := &balancer{transport: pooled(t)}
	var portals [2]*program.Process
	serve := func(i int) {
		var err error
		portals[i], err = w.ServePortal(front.addresses[i], "PREGRESSO_PUBLIC_URL="+site, "PREGRESSO_DRAIN=3s")
		w.Must(err)
		world.Eventually(t, "the portal is ready", front.ready[i].Load)
	}
	for i := range portals {
		front.addresses[i] = program.FreeAddress()
		go front.watch(t, i)
		serve(i)
	}

	_, err := world.NewVisitor(site, front).Decide(t.Context(), people[0], world.Oppose)
	if first, second := front.served[0].Load(), front.served[1].Load(); err != nil || min(first, second) < 2 {
		t.Fatalf("one journey, with %d and %d requests to each portal: %v", first, second, err)
	}

	crowd := startCrowd(t, people[1:], 16, site, front)
	for i := range portals {
		crowd.advance()
		w.Must(portals[i].Stop().Err())
		serve(i)
	}
	crowd.advance()
	crowd.check(w.DB)
}
