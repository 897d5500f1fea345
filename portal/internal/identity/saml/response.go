package saml

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"github.com/beevik/etree"
	crewjam "github.com/crewjam/saml"
	"github.com/markbates/goth"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/ident"
)

// MaxMessage is the largest SAML message, in bytes. A real response has about 10,000.
const MaxMessage = 64 << 10

func init() {
	// The library's 90 seconds, which only this variable sets, are too few for someone without
	// scripts who has a button to find, and it adds no allowance for a provider's slow clock.
	crewjam.MaxIssueDelay = 5 * time.Minute
}

func (p *samlProvider) Authenticate(s *identity.Session, form goth.Params) (ident.ID, error) {
	var err error
	if s.Response, err = trust.DecodeBase64(form.Get("SAMLResponse")); err != nil {
		return "", identity.Refuse(identity.Invalid, "the response is not base64")
	}
	response, err := parseMessage(s.Response, "Response")
	if err != nil {
		return "", err
	}
	if err := checkStatus(response); err != nil {
		return "", err
	}
	// Signature wrapping needs a second assertion somewhere.
	if len(response.FindElements("//Assertion")) != 1 || response.FindElement("//EncryptedAssertion") != nil {
		return "", identity.Refuse(identity.Invalid, "the response does not hold exactly one plain assertion")
	}

	sp := p.federation.serviceProvider(p.idp)
	assertion, err := sp.ParseXMLResponse(s.Response, []string{s.RequestID}, sp.AcsURL)
	if err != nil {
		return "", explain(err)
	}
	if !sp.SignatureVerifier.(*verifier).sawAssertion {
		return "", identity.Refuse(identity.Invalid, "the assertion is not signed")
	}
	if err := p.checkProfile(s, response, assertion); err != nil {
		return "", err
	}
	return fiscalCode(assertion)
}

func parseMessage(text []byte, tag string) (*etree.Element, error) {
	if len(text) > MaxMessage {
		return nil, identity.Refuse(identity.Invalid, "the message is too large")
	}
	root, err := trust.ParseXML(text)
	if err != nil {
		return nil, &identity.Refusal{Reason: identity.Invalid, Cause: "the message is not plain, well-formed XML", Detail: err}
	}
	if !trust.Is(root, nsProtocol, tag) {
		return nil, identity.Refuse(identity.Invalid, "the message is not a "+tag)
	}
	return root, nil
}

var errorCode = regexp.MustCompile(`(?i)ErrorCode\s*nr\s*(\d{1,2})\b`)

// checkStatus comes before the signature, which a failure may lack. It takes only a number from it.
func checkStatus(response *etree.Element) error {
	status := trust.Child(response, nsProtocol, "Status")
	if status == nil {
		return identity.Refuse(identity.Invalid, "the response has no status")
	}
	if code := trust.Child(status, nsProtocol, "StatusCode"); code != nil && code.SelectAttrValue("Value", "") == crewjam.StatusSuccess {
		return nil
	}
	failure := identity.Refuse(identity.Invalid, "the provider reported a failure")
	if message := trust.Child(status, nsProtocol, "StatusMessage"); message != nil {
		if match := errorCode.FindStringSubmatch(message.Text()); match != nil {
			failure.Code, _ = strconv.Atoi(match[1])
			failure.Cause = fmt.Sprint("the provider reported error ", failure.Code)
		}
	}
	if reason, known := errorCodes[failure.Code]; known {
		failure.Reason = reason
	}
	return failure
}

// explain names the class of crewjam/saml's error, as its full text can quote the message.
func explain(err error) *identity.Refusal {
	if wrapped, ok := errors.AsType[*crewjam.InvalidResponseError](err); ok {
		err = wrapped.PrivateErr
	}
	refusal := &identity.Refusal{Reason: identity.Invalid, Cause: "the message is not valid SAML", Detail: err}
	for _, class := range []error{
		crewjam.ErrInvalidSignature, crewjam.ErrExpired, crewjam.ErrNotYetValid, crewjam.ErrIssuerMismatch, crewjam.ErrDestinationMismatch,
		crewjam.ErrRequestIDMismatch, crewjam.ErrAudienceMismatch, crewjam.ErrMissingElement, crewjam.ErrMalformedMessage,
	} {
		if errors.Is(err, class) {
			refusal.Cause = class.Error()
			break
		}
	}
	if errors.Is(err, crewjam.ErrExpired) {
		refusal.Reason = identity.Stale
	}
	return refusal
}

// errorCodes are the entries of AgID's table of errors that the person can act on. CIE uses the same numbers.
var errorCodes = map[int]identity.Reason{
	19: identity.TooManyTries, 20: identity.LevelTooLow, 21: identity.TimedOut, 22: identity.NoConsent, 23: identity.Suspended, 25: identity.Cancelled, 30: identity.WrongKind,
}
