package saml

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/pem"
	"errors"
	"fmt"
	"strings"
	"time"
)

// MinKeyBits is the smallest RSA key that AgID accepts.
const MinKeyBits = 2048

const publicBodyPrefix = "PA:IT-"

var (
	oidURI                    = asn1.ObjectIdentifier{2, 5, 4, 83}
	oidOrganizationIdentifier = asn1.ObjectIdentifier{2, 5, 4, 97}
	oidBasicConstraints       = asn1.ObjectIdentifier{2, 5, 29, 19}
	policyAgID                = asn1.ObjectIdentifier{1, 3, 76, 16, 6}
	policyPublicProvider      = asn1.ObjectIdentifier{1, 3, 76, 16, 4, 2, 1}
)

// Body is the public body that runs the portal. Its certificate and its metadata must agree on all
// of this, so the metadata takes it from the certificate.
type Body struct {
	EntityID  string
	Name      string
	ShortName string
	// IPACode is its code in the index of public administrations.
	IPACode  string
	Locality string
}

// Credential signs our metadata and requests.
type Credential struct {
	body Body
	key  *rsa.PrivateKey
	cert *x509.Certificate
}

// GenerateCredential makes a key and a self-signed certificate in SPID's profile for public bodies, as PEM.
func GenerateCredential(body Body, bits int, notAfter time.Time) (cert, key []byte, err error) {
	private, err := rsa.GenerateKey(rand.Reader, bits)
	if err != nil {
		return nil, nil, err
	}
	template := &x509.Certificate{
		Subject: pkix.Name{
			CommonName: body.ShortName, Organization: []string{body.Name},
			Locality: []string{body.Locality}, Country: []string{"IT"},
			ExtraNames: []pkix.AttributeTypeAndValue{
				{Type: oidURI, Value: body.EntityID},
				{Type: oidOrganizationIdentifier, Value: publicBodyPrefix + body.IPACode},
			},
		},
		NotBefore: time.Now().Add(-time.Hour), NotAfter: notAfter,
		KeyUsage: x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment,
		// "Not a CA". Go would mark it critical, which AgID's validator refuses.
		ExtraExtensions: []pkix.Extension{{Id: oidBasicConstraints, Value: []byte{0x30, 0}}},
	}
	for _, policy := range []asn1.ObjectIdentifier{policyAgID, policyPublicProvider} {
		oid, err := x509.OIDFromASN1OID(policy)
		if err != nil {
			return nil, nil, err
		}
		template.Policies = append(template.Policies, oid)
	}
	if cert, err = x509.CreateCertificate(rand.Reader, template, template, private.Public(), private); err != nil {
		return nil, nil, err
	}
	if key, err = x509.MarshalPKCS8PrivateKey(private); err != nil {
		return nil, nil, err
	}
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), nil
}

// ParseCredential reads a certificate and its key from PEM.
func ParseCredential(cert, key []byte) (Credential, error) {
	pair, err := tls.X509KeyPair(cert, key)
	if err != nil {
		return Credential{}, err
	}
	private, ok := pair.PrivateKey.(*rsa.PrivateKey)
	if !ok || private.N.BitLen() < MinKeyBits {
		return Credential{}, fmt.Errorf("the key must be RSA, of %d bits or more", MinKeyBits)
	}
	body, err := readBody(pair.Leaf.Subject)
	return Credential{body, private, pair.Leaf}, err
}

func readBody(subject pkix.Name) (Body, error) {
	attribute := func(oid asn1.ObjectIdentifier) string {
		for _, name := range subject.Names {
			if value, ok := name.Value.(string); ok && name.Type.Equal(oid) {
				return value
			}
		}
		return ""
	}
	code, public := strings.CutPrefix(attribute(oidOrganizationIdentifier), publicBodyPrefix)
	body := Body{
		EntityID: attribute(oidURI), Name: strings.Join(subject.Organization, " "), ShortName: subject.CommonName,
		IPACode: code, Locality: strings.Join(subject.Locality, " "),
	}
	if !public || body.EntityID == "" || body.Name == "" || body.ShortName == "" {
		return body, errors.New("the certificate's subject needs CN, O, uri (2.5.4.83) and an organizationIdentifier " +
			"that starts with PA:IT-; `portal identity keygen` makes one")
	}
	return body, nil
}
