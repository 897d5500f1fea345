package cns

import (
	"bytes"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"sync"
	"time"

	"golang.org/x/crypto/ocsp"
	"golang.org/x/sync/singleflight"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
)

const (
	ocspTimeout     = 4 * time.Second
	maxOCSPResponse = 64 << 10
	// ocspLifetime is for an answer that names no next update.
	ocspLifetime  = time.Hour
	authoritySkew = 5 * time.Minute
)

// revocations asks authorities whether a certificate still stands. It only ever calls addresses
// from certificates that a trusted authority signed.
type revocations struct {
	lists    sync.Map // Of *revocationList.
	fetching singleflight.Group
}

// check looks at every certificate below the trusted authority, and refuses if it cannot tell.
func (r *revocations) check(chain []*x509.Certificate) error {
	for i, cert := range chain[:len(chain)-1] {
		revoked, err := r.revoked(cert, chain[i+1])
		if err != nil {
			slog.Warn("card revocation unknown", "authority", chain[i+1].Subject.CommonName, "error", err)
			return identity.Refuse(identity.Unavailable, "neither OCSP nor a CRL says whether the certificate stands")
		}
		if revoked {
			return identity.Refuse(identity.CardRevoked, "the certificate is revoked or suspended")
		}
	}
	return nil
}

func (r *revocations) revoked(cert, issuer *x509.Certificate) (bool, error) {
	failures := errors.New("no answer")
	for _, responder := range cert.OCSPServer {
		revoked, err := askOCSP(responder, cert, issuer)
		if err == nil {
			return revoked, nil
		}
		failures = fmt.Errorf("%w; OCSP: %w", failures, err)
	}
	for _, location := range cert.CRLDistributionPoints {
		list, err := r.list(location, issuer)
		if err == nil {
			return list.holds(cert), nil
		}
		failures = fmt.Errorf("%w; CRL: %w", failures, err)
	}
	return false, failures
}

func askOCSP(responder string, cert, issuer *x509.Certificate) (revoked bool, err error) {
	question, err := ocsp.CreateRequest(cert, issuer, nil)
	if err != nil {
		return false, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), ocspTimeout)
	defer cancel()
	body, err := trust.Download(ctx, http.MethodPost, responder, bytes.NewReader(question), maxOCSPResponse)
	if err != nil {
		return false, err
	}
	answer, err := ocsp.ParseResponseForCert(body, cert, issuer)
	if err != nil {
		return false, err
	}
	if answer.NextUpdate.IsZero() {
		answer.NextUpdate = answer.ThisUpdate.Add(ocspLifetime)
	}
	switch signer := answer.Certificate; {
	// The library takes any certificate of this authority as a signer, a stolen card's included.
	case signer != nil && !signer.Equal(issuer) &&
		(!slices.Contains(signer.ExtKeyUsage, x509.ExtKeyUsageOCSPSigning) || !inForce(signer.NotBefore, signer.NotAfter)):
		return false, errors.New("the answer's signer is not the authority's responder")
	case !inForce(answer.ThisUpdate, answer.NextUpdate):
		return false, errors.New("the answer is out of date")
	case answer.Status == ocsp.Unknown:
		return false, errors.New("the responder does not know the certificate")
	}
	return answer.Status != ocsp.Good, nil
}

func inForce(from, until time.Time) bool {
	now := time.Now()
	return now.After(from.Add(-authoritySkew)) && now.Before(until.Add(authoritySkew))
}
