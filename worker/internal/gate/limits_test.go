package gate_test

import (
	"net/http"
	"sync"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/xds"
)

func TestACallerPastItsQuotaIsToldWhenToReturn(t *testing.T) {
	t.Parallel()
	f := newFixture(t, func(f *fixture) { f.RequestsPerMinute = 2 })
	for i, want := range []struct {
		status int
		left   string
	}{{200, "1"}, {200, "0"}, {429, "0"}} {
		answer := f.call(http.MethodPost, "/v1/checks", batch())
		if answer.status != want.status || answer.header.Get("X-RateLimit-Remaining") != want.left {
			t.Errorf("request %d: got %d %v", i+1, answer.status, answer.header)
		}
	}
	f.expectXDS(harmless, http.StatusTooManyRequests, "Failure XDSRegistryBusy")
}

func TestAStalledRegistryFillsOnlyItsOwnPlaces(t *testing.T) {
	t.Parallel()
	const places = 16
	arrived, release := make(chan struct{}, places+1), make(chan struct{})
	f := newFixture(t, func(f *fixture) {
		f.forwardTo(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
			arrived <- struct{}{}
			<-release
		}), time.Minute)
	})
	var stalled sync.WaitGroup
	defer stalled.Wait()
	defer close(release)
	for range places {
		stalled.Go(func() { f.send(http.MethodPost, "/xds/iti42", harmless, "Content-Type", xds.ContentType) })
		<-arrived
	}
	f.expectXDS(harmless, http.StatusServiceUnavailable, "Failure XDSRegistryBusy")
	if got := f.check(document{Patient: silent, Created: lastOld}); got[0] != "pending/not_final" {
		t.Errorf("got %v", got)
	}
}
