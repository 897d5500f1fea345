package notify

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// patience is how many failures in a row show that the region is down, and not a message at fault.
	patience = 8
	// A batch is used for no longer than shelfLife, which bounds how stale our view of the lease
	// and of revocations can be.
	minBatch, maxBatch = 16, 512
	shelfLife          = time.Second
)

// turn is one stretch of calls to one region, under one lease.
type turn struct {
	*pass
	lease   lease
	client  *client
	limiter *rate.Limiter
	stop    context.CancelFunc // No new call starts; those in flight finish.

	batch   []Message
	fetched time.Time
	used    int // Messages taken since then, which sizes the next batch.
	last    Message

	done                           chan *result
	inFlight, acknowledged, failed int
	streak                         int // Failures since the region last answered properly.
	failure                        *Failure
	err                            error
}

// serve calls a region until it has nothing due, is down, or is wanted by another worker.
// A region that was down gets one message, and a whole turn only once it has answered that.
func (p *pass) serve(ctx context.Context, held lease, config *tls.Config) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	t := &turn{
		pass: p, lease: held, client: newClient(held.Endpoint, held.Template, config), stop: stop,
		limiter: rate.NewLimiter(rate.Inf, 1), done: make(chan *result, held.Concurrency),
	}
	defer t.client.transport.CloseIdleConnections()
	if held.Rate > 0 {
		t.limiter = rate.NewLimiter(rate.Limit(held.Rate), 1)
		t.limiter.Allow() // The turn before may have just made a call.
	}
	if held.Outages > 0 {
		t.streak = patience - 1
	}

	var heartbeat sync.WaitGroup
	sent := make(chan struct{})
	heartbeat.Go(func() { t.keepLease(sent) })
	t.sendAll(ctx)
	close(sent)
	heartbeat.Wait()
	return errors.Join(t.err, t.finish())
}

func (t *turn) keepLease(until <-chan struct{}) {
	for {
		select {
		case <-until:
			return
		case <-time.After(t.policy.Lease / 10):
		}
		if keep, err := t.renew(t.finishing, t.lease.Region); !keep || err != nil {
			t.stop()
		}
	}
}

func (t *turn) sendAll(ctx context.Context) {
	calls := make(chan Message, t.lease.Concurrency)
	defer close(calls)
	for range t.lease.Concurrency {
		go func() {
			for message := range calls {
				t.call(message)
			}
		}()
	}
	for {
		for t.hasRoom() && t.limiter.Wait(ctx) == nil {
			message, ok := t.next(ctx)
			if !ok {
				break
			}
			t.inFlight++
			calls <- message
		}
		if t.inFlight == 0 {
			return
		}
		t.count(<-t.done)
	}
}

// hasRoom holds calls back after a failure, lest they too be spent on a region that is down.
func (t *turn) hasRoom() bool {
	for len(t.done) > 0 {
		t.count(<-t.done)
	}
	return t.inFlight < t.lease.Concurrency && (t.streak == 0 || t.streak+t.inFlight < patience)
}

func (t *turn) next(ctx context.Context) (Message, bool) {
	if len(t.batch) == 0 || time.Since(t.fetched) > shelfLife {
		var err error
		t.fetched = time.Now()
		if t.lease.Outages > 0 {
			t.batch, err = t.probeMessage(ctx, t.lease.Region)
			defer t.stop()
		} else {
			t.batch, err = t.nextBatch(ctx, t.lease.Region, t.last, min(max(t.used+t.used/4, minBatch), maxBatch))
			t.used = 0
		}
		if err != nil && ctx.Err() == nil {
			t.err = err
			t.stop()
		}
	}
	if len(t.batch) == 0 || ctx.Err() != nil {
		return Message{}, false
	}
	t.used++
	t.last, t.batch = t.batch[0], t.batch[1:]
	return t.last, true
}

func (t *turn) call(message Message) {
	r := &result{Message: message, failure: t.client.send(t.finishing, message), done: t.done}
	if r.failure != nil && r.failure.retryAfter > 0 {
		t.stop()
		// Now, not at the turn's end, which another call may delay. The message's own delay backs it up.
		if err := t.pause(t.finishing, t.lease, r.failure.retryAfter); err != nil {
			slog.Warn("cannot pause a region that asked for it", "region", t.lease.Region, "error", err)
		}
	}
	t.results <- r
}

func (t *turn) count(r *result) {
	t.inFlight--
	if r.err != nil {
		t.err = r.err
		t.stop()
	}
	if r.failure == nil {
		t.acknowledged++
	} else {
		t.failed++
		t.failure = r.failure
	}
	if t.streak++; r.failure == nil || r.failure.refused {
		t.streak = 0
	}
}

// finish pauses a region that is down, for longer each time in a row, and gives up the lease.
func (t *turn) finish() (err error) {
	log := slog.With("region", t.lease.Region, "acknowledged", t.acknowledged, "failed", t.failed)
	switch {
	case t.failed > 0:
		log.Warn("delivery failed", "cause", t.failure.Cause)
	case t.acknowledged > 0:
		log.Info("delivered")
	}
	switch {
	case t.streak >= patience:
		err = t.pause(t.finishing, t.lease, t.policy.backoff(t.lease.Outages))
		t.lease.Outages++
	case t.streak == 0:
		t.lease.Outages = 0
	}
	return errors.Join(err, t.release(t.finishing, t.lease))
}
