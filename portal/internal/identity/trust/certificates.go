package trust

import (
	"crypto/x509"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"fmt"
	"log/slog"
	"slices"
)

// ParseCertificates reads one or more certificates from PEM, all of which must be sound.
func ParseCertificates(text []byte) ([]*x509.Certificate, error) {
	certs, faults := parsePEM(text, x509.ParseCertificate)
	if faults != nil {
		return nil, faults
	}
	return certs, nil
}

// ParseSigners reads the certificates of those who sign a document, for their keys.
func ParseSigners(text []byte) ([]*x509.Certificate, error) { return ParseBundle(text, ParseKeyHolder) }

// ParseBundle is for files that others compile, where one unreadable certificate must not shut out the rest.
func ParseBundle(text []byte, parse func([]byte) (*x509.Certificate, error)) ([]*x509.Certificate, error) {
	certs, faults := parsePEM(text, parse)
	if len(certs) == 0 {
		return nil, faults
	}
	if faults != nil {
		slog.Warn("unreadable certificates left out", "error", faults)
	}
	return certs, nil
}

func parsePEM(text []byte, parse func([]byte) (*x509.Certificate, error)) (certs []*x509.Certificate, faults error) {
	seen := 0
	for block, rest := pem.Decode(text); block != nil; block, rest = pem.Decode(rest) {
		if block.Type != "CERTIFICATE" {
			continue
		}
		seen++
		if cert, err := parse(block.Bytes); err == nil {
			certs = append(certs, cert)
		} else {
			faults = errors.Join(faults, fmt.Errorf("certificate %d: %w", seen, err))
		}
	}
	if seen == 0 {
		return nil, errors.New("holds no PEM certificate")
	}
	return certs, faults
}

// ParseKeyHolder reads a certificate whose key is trusted for being listed. Its extensions then
// decide nothing, and they are set aside if Go refuses them: AgID's own signer repeats a policy.
// Never use it for an authority, whose extensions are its limits.
func ParseKeyHolder(der []byte) (*x509.Certificate, error) {
	cert, refusal := x509.ParseCertificate(der)
	if refusal == nil {
		return cert, nil
	}
	var parts struct {
		Fields               []asn1.RawValue
		Algorithm, Signature asn1.RawValue
	}
	if _, err := asn1.Unmarshal(der, &parts); err != nil {
		return nil, refusal
	}
	const extensionsTag = 3 // RFC 5280, section 4.1.
	parts.Fields = slices.DeleteFunc(parts.Fields, func(field asn1.RawValue) bool {
		return field.Class == asn1.ClassContextSpecific && field.Tag == extensionsTag
	})
	bare, err := asn1.Marshal(parts)
	if err == nil {
		cert, err = x509.ParseCertificate(bare)
	}
	if err != nil {
		return nil, refusal
	}
	return cert, nil
}
