package pki

import (
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"time"
)

// RepeatingAPolicy certifies a key as AgID's signer is certified, which Go refuses to read.
func RepeatingAPolicy(holder Identity) Identity {
	policy, _ := x509.ParseOID("1.3.76.16")
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "Made-up agency"}, NotBefore: time.Now(), NotAfter: time.Now().AddDate(5, 0, 0),
		Policies: []x509.OID{policy, policy}, IsCA: true, BasicConstraintsValid: true,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, holder.Key.Public(), holder.Key)
	if err != nil {
		panic(err)
	}
	return Identity{Cert: &x509.Certificate{Raw: der}, Key: holder.Key}
}
