package cards

import (
	"crypto/x509"
	"encoding/base64"
	"strings"
	"time"

	"github.com/beevik/etree"

	"pregresso/shared/sandbox/outside/pki"
)

// The type and status under which the trusted list has a card authority.
const (
	IdentityService = "IdV"
	Recognised      = "recognisedatnationallevel"
)

// Listed is a service in the trusted list.
type Listed struct {
	Cert         *x509.Certificate
	Type, Status string
}

// TrustedList writes the parts of an ETSI trusted list that the portal reads, signed at its end.
func TrustedList(signer pki.Identity, nextUpdate time.Time, services ...Listed) []byte {
	list := etree.NewElement("TrustServiceStatusList")
	list.CreateAttr("xmlns", "http://uri.etsi.org/02231/v2#")
	nest(list, "SchemeInformation/NextUpdate/dateTime").SetText(nextUpdate.UTC().Format(time.RFC3339))
	all := nest(list, "TrustServiceProviderList/TrustServiceProvider/TSPServices")
	for _, listed := range services {
		service := nest(all, "TSPService/ServiceInformation")
		nest(service, "ServiceTypeIdentifier").SetText("http://uri.etsi.org/TrstSvc/Svctype/" + listed.Type)
		nest(service, "ServiceDigitalIdentity/DigitalId/X509Certificate").SetText(base64.StdEncoding.EncodeToString(listed.Cert.Raw))
		nest(service, "ServiceStatus").SetText("http://uri.etsi.org/TrstSvc/TrustedList/Svcstatus/" + listed.Status)
	}
	signer.SignXML(list, len(list.Child))
	return must(etree.NewDocumentWithRoot(list).WriteToBytes())
}

func nest(el *etree.Element, path string) *etree.Element {
	for tag := range strings.SplitSeq(path, "/") {
		el = el.CreateElement(tag)
	}
	return el
}
