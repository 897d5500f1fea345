package cns

import (
	"context"
	"time"

	"pregresso/portal/internal/identity"
)

// Method is TS-CNS.
func (*Cards) Method() identity.Method { return identity.CNS }

// Expiries lists the listener's certificate, the trusted list's signers' and the authorities'.
func (c *Cards) Expiries() []identity.Expiry {
	all := identity.ExpiriesOf("this portal, for cards", c.options.Certificate().Leaf)
	all = append(all, identity.ExpiriesOf("signer of the trusted list", c.options.Authorities.Signers()...)...)
	for _, cert := range c.options.Authorities.Current() {
		if time.Now().Before(cert.NotAfter) { // The trusted list keeps authorities long after their end.
			all = append(all, identity.ExpiriesOf("card authority "+cert.Subject.CommonName, cert)...)
		}
	}
	return all
}

// Refresh reads the authorities again.
func (c *Cards) Refresh(ctx context.Context) error { return c.options.Authorities.Refresh(ctx) }
