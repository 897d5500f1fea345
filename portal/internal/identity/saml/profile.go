package saml

import (
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"
	crewjam "github.com/crewjam/saml"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/ident"
)

// checkProfile holds what SPID and CIE ask beyond SAML. crewjam/saml has by now checked the
// signatures, the audience and the deadlines, and that there is a subject, conditions and a statement.
func (p *samlProvider) checkProfile(s *identity.Session, response *etree.Element, assertion *crewjam.Assertion) error {
	var issued crewjam.RelaxedTime
	_ = issued.UnmarshalText([]byte(response.SelectAttrValue("IssueInstant", ""))) // Left zero, it is refused below.
	earliest := s.RequestedAt.Add(-crewjam.MaxClockSkew)
	issuer, name := trust.Child(response, nsAssertion, "Issuer"), assertion.Subject.NameID
	acs := p.federation.endpoint("acs").String()
	confirms := func(c crewjam.SubjectConfirmation) bool {
		data := c.SubjectConfirmationData
		return data != nil && data.InResponseTo == s.RequestID && data.Recipient == acs && !data.NotOnOrAfter.IsZero()
	}

	switch {
	case response.SelectAttrValue("ID", "") == "":
		return identity.Refuse(identity.Invalid, "the response has no ID")
	case response.SelectAttrValue("Destination", "") != acs:
		return identity.Refuse(identity.Invalid, "the response is for another destination")
	case issuer == nil || issuer.SelectAttrValue("Format", entityFormat) != entityFormat:
		return identity.Refuse(identity.Invalid, "the response's issuer is missing or not an entity")
	case time.Time(issued).Before(earliest) || assertion.IssueInstant.Before(earliest):
		return identity.Refuse(identity.Invalid, "the response is older than the request")
	case assertion.Issuer.Format != entityFormat && (p.federation.method != identity.CIE || assertion.Issuer.Format != ""):
		return identity.Refuse(identity.Invalid, "the assertion's issuer is not an entity")
	case name == nil || strings.TrimSpace(name.Value) == "" || name.NameQualifier == "" || name.Format != string(crewjam.TransientNameIDFormat):
		return identity.Refuse(identity.Invalid, "the subject has no qualified, transient name")
	case len(assertion.Subject.SubjectConfirmations) != 1 || !confirms(assertion.Subject.SubjectConfirmations[0]):
		return identity.Refuse(identity.Invalid, "the subject is not confirmed for this request")
	case assertion.Conditions.NotBefore.IsZero() || assertion.Conditions.NotOnOrAfter.IsZero():
		return identity.Refuse(identity.Invalid, "the conditions lack a start or an end")
	case slices.ContainsFunc(assertion.AuthnStatements, belowTwoFactors):
		return identity.Refuse(identity.LevelTooLow, "the level is neither 2 nor 3")
	}
	return nil
}

func belowTwoFactors(statement crewjam.AuthnStatement) bool {
	class := statement.AuthnContext.AuthnContextClassRef
	return class == nil || !slices.Contains([]string{level2, level3}, strings.TrimSpace(class.Value))
}

// fiscalCode passes over every other attribute, asked for or not.
func fiscalCode(assertion *crewjam.Assertion) (ident.ID, error) {
	var values []crewjam.AttributeValue
	for _, statement := range assertion.AttributeStatements {
		for _, attribute := range statement.Attributes {
			if attribute.Name == fiscalAttribute {
				values = append(values, attribute.Values...)
			}
		}
	}
	if len(values) != 1 {
		return "", identity.Refuse(identity.Invalid, "the assertion does not hold exactly one fiscal code")
	}
	id, err := ident.ParseFiscalCode(strings.TrimPrefix(strings.TrimSpace(values[0].Value), "TINIT-"))
	if err != nil {
		return "", identity.Refuse(identity.Invalid, "in the assertion, "+err.Error())
	}
	return id, nil
}
