package cns

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"errors"
	"testing"
	"time"

	"pregresso/portal/internal/identity"
	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
)

func wantVerdict(t *testing.T, r *revocations, issuer *cards.Issuer, card pki.Identity, want identity.Reason) {
	t.Helper()
	var got identity.Reason
	if refusal, ok := errors.AsType[*identity.Refusal](r.check([]*x509.Certificate{card.Cert, issuer.Cert})); ok {
		got = refusal.Reason
	}
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRevocationIsByOCSPThenByCRLAndOtherwiseRefused(t *testing.T) {
	for name, test := range map[string]struct {
		spoil    func(*cards.Issuer)
		answered bool
	}{
		"the CRL is down":   {func(i *cards.Issuer) { i.CRL.Down.Store(true) }, true},
		"OCSP is down":      {func(i *cards.Issuer) { i.OCSP.Down.Store(true) }, true},
		"a card signs OCSP": {func(i *cards.Issuer) { i.OCSP.Forger.Store(new(i.Card(madeup.FiscalCode(100)))) }, true},
		"both are down":     {func(i *cards.Issuer) { i.OCSP.Down.Store(true); i.CRL.Down.Store(true) }, false},
		"both are stale":    {func(i *cards.Issuer) { i.OCSP.Stale.Store(true); i.CRL.Stale.Store(true) }, false},
		"both are forged": {func(i *cards.Issuer) {
			forger := pki.NewAuthority(i.Cert.Subject.CommonName)
			i.OCSP.Forger.Store(&forger)
			i.CRL.Forger.Store(&forger)
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			issuer := cards.Start()
			defer issuer.Close()
			good, revoked := issuer.Card(madeup.FiscalCode(100)), issuer.Revoke(issuer.Card(madeup.FiscalCode(100)))
			test.spoil(issuer)
			ifGood, ifRevoked := identity.Unavailable, identity.Unavailable
			if test.answered {
				ifGood, ifRevoked = "", identity.CardRevoked
			}
			wantVerdict(t, &revocations{}, issuer, good, ifGood)
			wantVerdict(t, &revocations{}, issuer, revoked, ifRevoked)
		})
	}
}

func TestACachedCRLIsRenewedHourlyAndBridgesAnOutageUntilItsNextUpdate(t *testing.T) {
	issuer, checker := cards.Start(), &revocations{}
	defer issuer.Close()
	issuer.OCSP.Down.Store(true)
	age := func(by time.Duration) {
		for _, cached := range checker.lists.Range {
			list := cached.(*revocationList)
			list.fetchedAt, list.nextUpdate = list.fetchedAt.Add(-by), list.nextUpdate.Add(-by)
		}
	}

	card := issuer.Card(madeup.FiscalCode(100))
	wantVerdict(t, checker, issuer, card, "")
	wantVerdict(t, checker, issuer, issuer.Revoke(card), "")
	age(2 * time.Hour)
	wantVerdict(t, checker, issuer, card, identity.CardRevoked)
	issuer.CRL.Down.Store(true)
	age(2 * time.Hour)
	wantVerdict(t, checker, issuer, card, identity.CardRevoked)
	age(24 * time.Hour)
	wantVerdict(t, checker, issuer, card, identity.Unavailable)
}

func TestACRLOfAnotherPartitionOrOfChangesAloneDoesNotCount(t *testing.T) {
	const ours = "http://ca.example/1.crl"
	// A sequence, its distributionPoint, that one's fullName, and a URI.
	scope := func(location string) []byte {
		n := byte(len(location))
		return append([]byte{0x30, n + 6, 0xa0, n + 4, 0xa0, n + 2, 0x86, n}, location...)
	}
	for name, test := range map[string]struct {
		id    asn1.ObjectIdentifier
		value []byte
		want  bool
	}{
		"our partition":            {oidDistributionPoint, scope(ours), true},
		"all of the users' cards":  {oidDistributionPoint, []byte{0x30, 3, 0x81, 1, 0xff}, true},
		"another partition":        {oidDistributionPoint, scope("http://ca.example/2.crl"), false},
		"changes since a full one": {oidDeltaCRL, []byte{2, 1, 1}, false},
	} {
		if got := covers(&x509.RevocationList{Extensions: []pkix.Extension{{Id: test.id, Value: test.value}}}, ours); got != test.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
