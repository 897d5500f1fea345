package signin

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

// Expiries lists ours, the providers', the card authorities' and the documents' signers', soonest first.
func (s *Service) Expiries() []Expiry {
	var all []Expiry
	note := func(of string, certs ...*x509.Certificate) {
		for _, cert := range certs {
			if expiry := (Expiry{of, cert.NotAfter}); !slices.Contains(all, expiry) {
				all = append(all, expiry)
			}
		}
	}
	for method, federation := range s.federations {
		note("this portal, for SAML", federation.registration.certificates()...)
		for _, feed := range federation.directories {
			note("signer of the "+string(method)+" metadata", feed.source.Signers...)
		}
	}
	s.ProviderEnds(func(method, entityID string, end time.Time) {
		all = append(all, Expiry{method + " provider " + entityID, end})
	})
	if s.cards != nil {
		note("this portal, for cards", s.cards.options.Certificate().Leaf)
		note("signer of the trusted list", s.cards.options.Authorities.source.Signers...)
		for _, cert := range s.cards.options.Authorities.current() {
			if time.Now().Before(cert.NotAfter) { // The trusted list keeps authorities long after their end.
				note("card authority "+cert.Subject.CommonName, cert)
			}
		}
	}
	slices.SortFunc(all, func(a, b Expiry) int { return a.NotAfter.Compare(b.NotAfter) })
	return all
}

// ProviderEnds reports the end of each provider's latest certificate. The others do not matter:
// providers leave an old one in their metadata long after they have stopped using it.
func (s *Service) ProviderEnds(report func(method, entityID string, end time.Time)) {
	for method, federation := range s.federations {
		for entityID, idp := range federation.current() {
			latest := slices.MaxFunc(idp.certs, func(a, b *x509.Certificate) int { return a.NotAfter.Compare(b.NotAfter) })
			report(string(method), entityID, latest.NotAfter)
		}
	}
}

// Refresh reads every source again. One that fails keeps its last good reading.
func (s *Service) Refresh(ctx context.Context) error {
	var failures error
	for _, federation := range s.federations {
		for _, feed := range federation.directories {
			failures = errors.Join(failures, feed.refresh(ctx))
		}
	}
	if s.cards != nil {
		failures = errors.Join(failures, s.cards.options.Authorities.refresh(ctx))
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
