// Package pki is a throwaway certificate authority for the demo and the tests.
// It panics on failure, which only a broken source of randomness or a wrong template can cause.
package pki

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"net"
	"os"
	"path/filepath"
	"time"
)

// Identity is a certificate and its key.
type Identity struct {
	Cert *x509.Certificate
	Key  crypto.Signer
}

// NewAuthority makes a self-signed authority.
func NewAuthority(name string) Identity {
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, IsCA: true, BasicConstraintsValid: true,
		KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageCRLSign | x509.KeyUsageDigitalSignature,
	}
	key := NewKey()
	return Identity{template, key}.Issue(template, key)
}

// NewKey makes a P-256 key.
func NewKey() crypto.Signer { return must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)) }

// Issue signs template for key. A template without dates is valid from an hour ago for a year.
func (id Identity) Issue(template *x509.Certificate, key crypto.Signer) Identity {
	if template.NotAfter.IsZero() {
		template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().AddDate(1, 0, 0)
	}
	der := must(x509.CreateCertificate(rand.Reader, template, id.Cert, key.Public(), id.Key))
	return Identity{must(x509.ParseCertificate(der)), key}
}

// Server issues a certificate for localhost.
func (id Identity) Server() Identity {
	return id.Issue(&x509.Certificate{
		Subject:     pkix.Name{CommonName: "localhost"},
		DNSNames:    []string{"localhost"},
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1), net.IPv6loopback},
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}, NewKey())
}

// Client issues a client certificate.
func (id Identity) Client(name string) Identity {
	return id.Issue(&x509.Certificate{
		Subject:     pkix.Name{CommonName: name},
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth},
	}, NewKey())
}

// Pool trusts this certificate alone.
func (id Identity) Pool() *x509.CertPool {
	pool := x509.NewCertPool()
	pool.AddCert(id.Cert)
	return pool
}

// TLS is the identity as crypto/tls takes it.
func (id Identity) TLS() tls.Certificate {
	return tls.Certificate{Certificate: [][]byte{id.Cert.Raw}, PrivateKey: id.Key, Leaf: id.Cert}
}

// ServerConfig serves localhost to callers whose certificate this authority issued.
func (id Identity) ServerConfig() *tls.Config {
	return &tls.Config{
		MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{id.Server().TLS()},
		ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: id.Pool(),
	}
}

// ClientConfig calls servers of this authority with a certificate of its own.
func (id Identity) ClientConfig(name string) *tls.Config {
	return &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{id.Client(name).TLS()}, RootCAs: id.Pool()}
}

// CertPEM encodes the certificate.
func (id Identity) CertPEM() []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: id.Cert.Raw})
}

// KeyPEM encodes the key.
func (id Identity) KeyPEM() []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(id.Key))})
}

// Write saves name.crt and name.key in dir, and returns their paths.
func (id Identity) Write(dir, name string) (cert, key string, err error) {
	cert, key = filepath.Join(dir, name+".crt"), filepath.Join(dir, name+".key")
	return cert, key, errors.Join(os.WriteFile(cert, id.CertPEM(), 0o600), os.WriteFile(key, id.KeyPEM(), 0o600))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
