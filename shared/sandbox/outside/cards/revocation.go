package cards

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"io"
	"math/big"
	"net/http"
	"time"

	"golang.org/x/crypto/ocsp"

	"pregresso/shared/sandbox/outside/pki"
)

// serve gives answer the time that it is to claim, and the forger if there is one.
func (s *Service) serve(answer func(question []byte, now time.Time, forger *pki.Identity) ([]byte, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if s.Down.Load() {
			http.Error(w, "down", http.StatusServiceUnavailable)
			return
		}
		now := time.Now()
		if s.Stale.Load() {
			now = now.AddDate(0, 0, -2)
		}
		question, _ := io.ReadAll(io.LimitReader(r.Body, 1<<16)) // A part of one does not parse.
		body, err := answer(question, now, s.Forger.Load())
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		_, _ = w.Write(body)
	}
}

func (i *Issuer) answerOCSP(question []byte, now time.Time, forger *pki.Identity) ([]byte, error) {
	request, err := ocsp.ParseRequest(question)
	if err != nil {
		return nil, err
	}
	answer := ocsp.Response{Status: ocsp.Good, SerialNumber: request.SerialNumber, ThisUpdate: now, NextUpdate: now.AddDate(0, 0, 1)}
	if forger != nil {
		answer.Certificate = forger.Cert
		return ocsp.CreateResponse(i.Cert, forger.Cert, answer, forger.Key)
	}
	if entry, revoked := i.revoked.Load(request.SerialNumber.String()); revoked {
		answer.Status, answer.RevokedAt = ocsp.Revoked, entry.(x509.RevocationListEntry).RevocationTime
	}
	responder := i.Issue(&x509.Certificate{Subject: pkix.Name{CommonName: "Made-up responder"}, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageOCSPSigning}}, pki.NewKey())
	answer.Certificate = responder.Cert
	return ocsp.CreateResponse(i.Cert, responder.Cert, answer, responder.Key)
}

func (i *Issuer) listRevoked(_ []byte, now time.Time, forger *pki.Identity) ([]byte, error) {
	list := &x509.RevocationList{Number: big.NewInt(now.Unix()), ThisUpdate: now, NextUpdate: now.AddDate(0, 0, 1)}
	if forger != nil {
		return x509.CreateRevocationList(rand.Reader, list, forger.Cert, forger.Key)
	}
	for _, entry := range i.revoked.Range {
		list.RevokedCertificateEntries = append(list.RevokedCertificateEntries, entry.(x509.RevocationListEntry))
	}
	return x509.CreateRevocationList(rand.Reader, list, i.Cert, i.Key)
}
