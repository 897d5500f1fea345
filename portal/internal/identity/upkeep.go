package identity

import (
	"context"
	"crypto/x509"
	"errors"
	"log/slog"
	"slices"
	"time"
)

const (
	// ExpiryWarning is how long before a certificate's end the warnings start. Registering a new one takes weeks.
	ExpiryWarning = 60 * 24 * time.Hour
	retryAfter    = 5 * time.Minute
)

// Expiry is the end of a certificate that sign-in rests on.
type Expiry struct {
	// Of says whose it is.
	Of       string
	NotAfter time.Time
}

// Near reports whether it is time to act, or past it.
func (e Expiry) Near() bool { return time.Until(e.NotAfter) < ExpiryWarning }

// ExpiriesOf names the ends of one holder's certificates.
func ExpiriesOf(holder string, certs ...*x509.Certificate) (all []Expiry) {
	for _, cert := range certs {
		all = append(all, Expiry{holder, cert.NotAfter})
	}
	return all
}

// Expiries lists ours, the providers', the card authorities' and the documents' signers', soonest first.
func (s *Service) Expiries() []Expiry {
	var all []Expiry
	for _, scheme := range s.schemes {
		for _, expiry := range scheme.Expiries() {
			if !slices.Contains(all, expiry) {
				all = append(all, expiry)
			}
		}
	}
	slices.SortFunc(all, func(a, b Expiry) int { return a.NotAfter.Compare(b.NotAfter) })
	return all
}

// Refresh reads every source again. One that fails keeps its last good reading.
func (s *Service) Refresh(ctx context.Context) error {
	var failures error
	for _, scheme := range s.schemes {
		failures = errors.Join(failures, scheme.Refresh(ctx))
	}
	return failures
}

// Maintain refreshes the sources and warns of expiries at each interval, until ctx ends.
func (s *Service) Maintain(ctx context.Context, interval time.Duration) {
	// The first reading may have failed, so the first wait is the short one.
	wait, warned := min(interval, retryAfter), time.Time{}
	for {
		if time.Since(warned) >= interval {
			s.warn()
			warned = time.Now()
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		wait = interval
		if err := s.Refresh(ctx); err != nil && ctx.Err() == nil {
			slog.Warn("sign-in document not refreshed; the last good copy stays", "error", err)
			wait = min(interval, retryAfter)
		}
	}
}

func (s *Service) warn() {
	for _, expiry := range s.Expiries() {
		if expiry.Near() {
			slog.Warn("certificate near or past its end", "of", expiry.Of, "not_after", expiry.NotAfter)
		}
	}
}
