package saml

import (
	"context"
	"crypto/x509"
	"errors"
	"slices"
	"time"

	"pregresso/portal/internal/identity"
)

// Method is SPID or CIE.
func (f *Federation) Method() identity.Method { return f.method }

// Expiries lists our certificates, the metadata's signers' and the providers'.
func (f *Federation) Expiries() []identity.Expiry {
	all := identity.ExpiriesOf("this portal, for SAML", f.registration.certificates()...)
	for _, feed := range f.directories {
		all = append(all, identity.ExpiriesOf("signer of the "+string(f.method)+" metadata", feed.Signers()...)...)
	}
	f.ProviderEnds(func(method, entityID string, end time.Time) {
		all = append(all, identity.Expiry{Of: method + " provider " + entityID, NotAfter: end})
	})
	return all
}

// ProviderEnds reports the end of each provider's latest certificate. The others do not matter:
// providers leave an old one in their metadata long after they have stopped using it.
func (f *Federation) ProviderEnds(report func(method, entityID string, end time.Time)) {
	for entityID, idp := range f.current() {
		latest := slices.MaxFunc(idp.certs, func(a, b *x509.Certificate) int { return a.NotAfter.Compare(b.NotAfter) })
		report(string(f.method), entityID, latest.NotAfter)
	}
}

// Refresh reads the providers' metadata again.
func (f *Federation) Refresh(ctx context.Context) (failures error) {
	for _, feed := range f.directories {
		failures = errors.Join(failures, feed.Refresh(ctx))
	}
	return failures
}
