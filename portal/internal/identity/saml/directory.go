package saml

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"
	crewjam "github.com/crewjam/saml"
	"github.com/russellhaering/goxmldsig/etreeutils"

	"pregresso/portal/internal/identity/trust"
)

// Directory is the identity providers of one metadata document.
type Directory []identityProvider

type identityProvider struct {
	name           string
	entity         *crewjam.EntityDescriptor
	certs          []*x509.Certificate
	signOn, logout crewjam.Endpoint
	validUntil     time.Time // Zero if the metadata sets no end.
}

// ReadDirectory reads one provider's metadata, or an aggregate. With signers, it must be signed by one of them.
func ReadDirectory(text []byte, signers []*x509.Certificate) (Directory, error) {
	root, err := trust.ReadSigned(text, signers)
	if err != nil {
		return nil, err
	}
	if root.NamespaceURI() != nsMetadata {
		return nil, errors.New("not SAML metadata")
	}
	directory, faults := collect(root, time.Time{})
	if len(directory) == 0 {
		return nil, errors.Join(errors.New("it lists no usable identity provider"), faults)
	}
	if faults != nil { // One provider's mistake must not shut out the others.
		slog.Warn("identity providers left out", "error", faults)
	}
	return directory, nil
}

// collect walks nested aggregates. The earliest validUntil on the way to a provider counts.
func collect(el *etree.Element, validUntil time.Time) (directory Directory, faults error) {
	var until crewjam.RelaxedTime
	if err := until.UnmarshalText([]byte(el.SelectAttrValue("validUntil", ""))); err != nil {
		return nil, err
	}
	if own := time.Time(until); validUntil.IsZero() || !own.IsZero() && own.Before(validUntil) {
		validUntil = own
	}

	if trust.Is(el, nsMetadata, "EntitiesDescriptor") {
		for _, inner := range el.ChildElements() {
			found, err := collect(inner, validUntil)
			directory, faults = append(directory, found...), errors.Join(faults, err)
		}
		return directory, faults
	}
	if trust.Child(el, nsMetadata, "IDPSSODescriptor") == nil {
		return nil, nil
	}
	idp, err := readProvider(el, validUntil)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", el.SelectAttrValue("entityID", ""), err)
	}
	return Directory{idp}, nil
}

func readProvider(el *etree.Element, validUntil time.Time) (identityProvider, error) {
	entity := new(crewjam.EntityDescriptor)
	namespaces, err := etreeutils.NSBuildParentContext(el)
	if err == nil {
		err = etreeutils.NSUnmarshalElement(namespaces, el, entity)
	}
	if err != nil {
		return identityProvider{}, err
	}
	role := entity.IDPSSODescriptors[0]
	idp := identityProvider{
		name: displayName(entity), entity: entity, validUntil: validUntil,
		signOn: pickEndpoint(role.SingleSignOnServices), logout: pickEndpoint(role.SingleLogoutServices),
	}
	idp.logout.Location = cmp.Or(idp.logout.ResponseLocation, idp.logout.Location)
	for _, key := range role.KeyDescriptors {
		if key.Use == "encryption" {
			continue
		}
		for _, encoded := range key.KeyInfo.X509Data.X509Certificates {
			cert, err := trust.DecodeCertificate(encoded.Data, trust.ParseKeyHolder)
			if err != nil { // The provider may well be signing with another.
				slog.Warn("unreadable certificates left out", "provider", entity.EntityID, "error", err)
				continue
			}
			idp.certs = append(idp.certs, cert)
		}
	}
	switch {
	case !validUntil.IsZero() && time.Now().After(validUntil):
		return idp, fmt.Errorf("its metadata was valid until %s", validUntil.Format(time.RFC3339))
	case len(idp.certs) == 0:
		return idp, errors.New("no readable signing certificate")
	case idp.signOn.Location == "":
		return idp, errors.New("no https sign-on service for HTTP-Redirect or HTTP-POST")
	}
	return idp, nil
}

// pickEndpoint prefers a redirect, which costs a person without scripts no extra click.
func pickEndpoint(endpoints []crewjam.Endpoint) crewjam.Endpoint {
	for _, binding := range []string{crewjam.HTTPRedirectBinding, crewjam.HTTPPostBinding} {
		for _, endpoint := range endpoints {
			if endpoint.Binding == binding && trust.CheckURL(endpoint.Location) == nil {
				return endpoint
			}
		}
	}
	return crewjam.Endpoint{}
}

func displayName(entity *crewjam.EntityDescriptor) string {
	var names []crewjam.LocalizedName
	if entity.Organization != nil {
		names = slices.Concat(entity.Organization.OrganizationDisplayNames, entity.Organization.OrganizationNames)
	}
	// One provider gives its web address as its display name.
	names = slices.DeleteFunc(names, func(name crewjam.LocalizedName) bool { return strings.Contains(name.Value, "://") })
	if len(names) == 0 {
		return entity.EntityID
	}
	italian := slices.IndexFunc(names, func(name crewjam.LocalizedName) bool { return name.Lang == "it" })
	return cmp.Or(strings.TrimSpace(names[max(italian, 0)].Value), entity.EntityID)
}
