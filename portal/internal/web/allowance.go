package web

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// maxAddresses bounds an allowance's memory. Past it, a new address goes uncounted until the next sweep.
const maxAddresses = 100_000

// Allowance limits how often each address may do something costly. It is kept in this instance's
// memory, so that a flood costs the database nothing. A nil one allows everything.
type Allowance struct {
	burst int
	every time.Duration

	mu      sync.Mutex
	buckets map[string]*rate.Limiter
	swept   time.Time
}

// NewAllowance allows count at once, and as many again over each span. It is nil for a count of 0.
func NewAllowance(count int, span time.Duration) *Allowance {
	if count == 0 {
		return nil
	}
	return &Allowance{burst: count, every: span / time.Duration(count), buckets: map[string]*rate.Limiter{}}
}

// Take spends one from the allowance of an address, or of its IPv6 /64, and reports whether any was left.
func (a *Allowance) Take(ip string, now time.Time) bool {
	if a == nil {
		return true
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if now.Sub(a.swept) > time.Minute {
		maps.DeleteFunc(a.buckets, func(_ string, bucket *rate.Limiter) bool { return bucket.TokensAt(now) >= float64(a.burst) })
		a.swept = now
	}
	address := network(ip)
	bucket, known := a.buckets[address]
	if !known {
		bucket = rate.NewLimiter(rate.Every(a.every), a.burst)
		if len(a.buckets) < maxAddresses {
			a.buckets[address] = bucket
		}
	}
	return bucket.AllowN(now, 1)
}
