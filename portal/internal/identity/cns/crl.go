package cns

import (
	"bytes"
	"context"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"net/http"
	"time"

	"pregresso/portal/internal/identity/trust"
)

const (
	// maxCRL leaves room for an authority that has revoked millions of cards.
	maxCRL     = 128 << 20
	crlTimeout = 20 * time.Second
	// crlRefresh is how soon a list is fetched again, even if its next update is later.
	crlRefresh = time.Hour
)

var (
	oidDeltaCRL          = asn1.ObjectIdentifier{2, 5, 29, 27}
	oidDistributionPoint = asn1.ObjectIdentifier{2, 5, 29, 28}
)

type revocationList struct {
	serials                           map[string]struct{}
	fetchedAt, thisUpdate, nextUpdate time.Time
}

func (l *revocationList) holds(cert *x509.Certificate) bool {
	_, revoked := l.serials[string(cert.SerialNumber.Bytes())]
	return revoked
}

// list returns an authority's CRL. While the authority is down, the cached one serves until its next update.
func (r *revocations) list(location string, issuer *x509.Certificate) (*revocationList, error) {
	key := location + " " + string(issuer.RawSubjectPublicKeyInfo)
	stored, _ := r.lists.Load(key)
	cached, usable := stored.(*revocationList)
	usable = usable && inForce(cached.thisUpdate, cached.nextUpdate)
	if usable && time.Since(cached.fetchedAt) < crlRefresh {
		return cached, nil
	}

	fetched, err, _ := r.fetching.Do(key, func() (any, error) { return fetchCRL(location, issuer) })
	switch {
	case err == nil:
		r.lists.Store(key, fetched)
		return fetched.(*revocationList), nil
	case usable:
		return cached, nil
	}
	return nil, err
}

func fetchCRL(location string, issuer *x509.Certificate) (*revocationList, error) {
	ctx, cancel := context.WithTimeout(context.Background(), crlTimeout)
	defer cancel()
	der, err := trust.Download(ctx, http.MethodGet, location, nil, maxCRL)
	if err != nil {
		return nil, err
	}
	crl, err := x509.ParseRevocationList(der)
	if err != nil {
		return nil, err
	}
	if err := crl.CheckSignatureFrom(issuer); err != nil {
		return nil, err
	}
	if !inForce(crl.ThisUpdate, crl.NextUpdate) {
		return nil, errors.New("the list is out of date")
	}
	if !covers(crl, location) {
		return nil, errors.New("the list covers other certificates, or only changes")
	}

	list := &revocationList{make(map[string]struct{}, len(crl.RevokedCertificateEntries)), time.Now(), crl.ThisUpdate, crl.NextUpdate}
	for _, entry := range crl.RevokedCertificateEntries {
		list.serials[string(entry.SerialNumber.Bytes())] = struct{}{}
	}
	return list, nil
}

// covers matters because lists travel over plain HTTP, where another list of the same authority could be swapped in.
func covers(crl *x509.RevocationList, location string) bool {
	for _, extension := range crl.Extensions {
		if extension.Id.Equal(oidDeltaCRL) {
			return false
		}
		if extension.Id.Equal(oidDistributionPoint) {
			var scope struct {
				Names asn1.RawValue `asn1:"optional,tag:0"`
			}
			_, err := asn1.Unmarshal(extension.Value, &scope)
			if err != nil || len(scope.Names.Bytes) > 0 && !bytes.Contains(scope.Names.Bytes, []byte(location)) {
				return false
			}
		}
	}
	return true
}
