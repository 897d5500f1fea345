package cns

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"pregresso/portal/internal/identity/trust"
)

// Names from ETSI TS 119 612, the format of trusted lists.
const (
	nsTrustedList   = "http://uri.etsi.org/02231/v2#"
	identityService = "http://uri.etsi.org/TrstSvc/Svctype/IdV"
	statusPrefix    = "http://uri.etsi.org/TrstSvc/TrustedList/Svcstatus/"
)

var activeStatuses = []string{statusPrefix + "recognisedatnationallevel", statusPrefix + "granted"}

// Authorities are the issuers of cards.
type Authorities []*x509.Certificate

// ReadAuthorities reads PEM certificates, or AgID's trusted list. With signers, only a list that one of them signed will do.
func ReadAuthorities(text []byte, signers []*x509.Certificate) (Authorities, error) {
	if len(signers) == 0 && bytes.Contains(text, []byte("-----BEGIN ")) {
		return trust.ParseBundle(text, x509.ParseCertificate)
	}
	list, err := trust.ReadSigned(text, signers)
	if err != nil {
		return nil, err
	}
	if !trust.Is(list, nsTrustedList, "TrustServiceStatusList") {
		return nil, errors.New("neither PEM certificates nor a trusted list")
	}
	// An old list, played back, would bring back an authority that was struck off.
	if next, err := time.Parse(time.RFC3339, trust.TextAt(list, "SchemeInformation/NextUpdate/dateTime")); err != nil || time.Now().After(next) {
		return nil, errors.New("the trusted list is past its next update, or names none")
	}

	var authorities Authorities
	for _, service := range list.FindElements("TrustServiceProviderList/TrustServiceProvider/TSPServices/TSPService/ServiceInformation") {
		if trust.TextAt(service, "ServiceTypeIdentifier") != identityService || !slices.Contains(activeStatuses, trust.TextAt(service, "ServiceStatus")) {
			continue
		}
		for _, encoded := range service.FindElements("ServiceDigitalIdentity/DigitalId/X509Certificate") {
			cert, err := trust.DecodeCertificate(encoded.Text(), x509.ParseCertificate)
			if err != nil {
				slog.Warn("card authority left out", "error", fmt.Errorf("%s: %w", trust.TextAt(service, "ServiceName/Name"), err))
				continue
			}
			authorities = append(authorities, cert)
		}
	}
	if len(authorities) == 0 {
		return nil, errors.New("the trusted list has no active identity service")
	}
	return authorities, nil
}

func pool(certs []*x509.Certificate) *x509.CertPool {
	pool := x509.NewCertPool()
	for _, cert := range certs {
		pool.AddCert(cert)
	}
	return pool
}
