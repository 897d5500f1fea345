package saml

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/base64"
	"encoding/xml"
	"fmt"

	"github.com/beevik/etree"
	crewjam "github.com/crewjam/saml"
	dsig "github.com/russellhaering/goxmldsig"

	"pregresso/portal/internal/identity"
)

const (
	nsSPID = "https://spid.gov.it/saml-extensions"
	nsCIE  = "https://www.cartaidentita.interno.gov.it/saml-extensions"

	serviceName     = "Opposizione al pregresso del Fascicolo sanitario elettronico"
	fiscalAttribute = "fiscalNumber"
)

// signMetadata builds the document by hand, as crewjam/saml's types have no room for a contact's extensions.
func (f *Federation) signMetadata() ([]byte, error) {
	own := f.registration.Credential
	root := etree.NewElement("md:EntityDescriptor")
	set(root, "xmlns:md", nsMetadata, "xmlns:ds", dsig.Namespace, "entityID", own.body.EntityID)
	f.describeService(root)
	f.describeBody(root)

	unsigned, err := writeXML(root.Copy())
	if err != nil {
		return nil, err
	}
	root.CreateAttr("ID", fmt.Sprintf("_%.16x", sha256.Sum256(unsigned)))
	signer, err := crewjam.GetSigningContext(f.serviceProvider(identityProvider{}))
	if err != nil {
		return nil, err
	}
	signature, err := signer.ConstructSignature(root, true)
	if err != nil {
		return nil, err
	}
	root.InsertChildAt(0, signature) // The schema wants it first.
	signed, err := writeXML(root)
	return append([]byte(xml.Header), signed...), err
}

func (f *Federation) describeService(root *etree.Element) {
	service := add(root, "md:SPSSODescriptor",
		"protocolSupportEnumeration", nsProtocol, "AuthnRequestsSigned", "true", "WantAssertionsSigned", "true")
	for _, cert := range f.registration.certificates() {
		key := add(service, "md:KeyDescriptor", "use", "signing")
		add(add(add(key, "ds:KeyInfo"), "ds:X509Data"), "ds:X509Certificate").SetText(base64.StdEncoding.EncodeToString(cert.Raw))
	}
	// A redirect, unlike a POST from another site, brings the cookie of the session to end.
	add(service, "md:SingleLogoutService", "Binding", crewjam.HTTPRedirectBinding, "Location", f.endpoint("logout").String())
	add(service, "md:NameIDFormat").SetText(string(crewjam.TransientNameIDFormat))
	add(service, "md:AssertionConsumerService",
		"index", "0", "isDefault", "true", "Binding", crewjam.HTTPPostBinding, "Location", f.endpoint("acs").String())

	attributes := []string{fiscalAttribute}
	if f.method == identity.CIE { // It sends these four or nothing.
		attributes = []string{"name", "familyName", "dateOfBirth", fiscalAttribute}
	}
	consumer := add(service, "md:AttributeConsumingService", "index", "0")
	add(consumer, "md:ServiceName", "xml:lang", "it").SetText(serviceName)
	for _, name := range attributes {
		add(consumer, "md:RequestedAttribute", "Name", name)
	}
}

func (f *Federation) describeBody(root *etree.Element) {
	r, body := f.registration, f.registration.Credential.body
	organization := add(root, "md:Organization")
	add(organization, "md:OrganizationName", "xml:lang", "it").SetText(body.Name)
	add(organization, "md:OrganizationDisplayName", "xml:lang", "it").SetText(body.ShortName)
	add(organization, "md:OrganizationURL", "xml:lang", "it").SetText(r.Website)

	contact := add(root, "md:ContactPerson")
	extensions := add(contact, "md:Extensions")
	if f.method == identity.CIE {
		set(root, "xmlns:cie", nsCIE)
		set(contact, "contactType", "administrative")
		add(extensions, "cie:Public")
		add(extensions, "cie:IPACode").SetText(body.IPACode)
		add(extensions, "cie:Municipality").SetText(r.Municipality)
		add(contact, "md:Company").SetText(body.Name)
	} else {
		set(root, "xmlns:spid", nsSPID)
		set(contact, "contactType", "other")
		add(extensions, "spid:IPACode").SetText(body.IPACode)
		add(extensions, "spid:Public")
	}
	add(contact, "md:EmailAddress").SetText(r.Email)
	if r.Phone != "" {
		add(contact, "md:TelephoneNumber").SetText(r.Phone)
	}
}

func (r Registration) certificates() []*x509.Certificate {
	return append([]*x509.Certificate{r.Credential.cert}, r.Upcoming...)
}

// add appends an element. Its attributes are given as name, value, name, value.
func add(parent *etree.Element, tag string, attributes ...string) *etree.Element {
	el := parent.CreateElement(tag)
	set(el, attributes...)
	return el
}

func set(el *etree.Element, attributes ...string) {
	for i := 0; i < len(attributes); i += 2 {
		el.CreateAttr(attributes[i], attributes[i+1])
	}
}
