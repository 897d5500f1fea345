package idp

import (
	"strings"
	"time"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"

	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
)

// Outcome is a way for a sign-in to end.
type Outcome struct {
	Name, Label string
	Change      func(*Draft)
}

// Successes are the responses that the portal must accept.
var Successes = []Outcome{
	{"success", "Signs in", nil},
	{"clock-fast", "Signs in; the provider's clock is two minutes fast", Shift(2 * time.Minute)},
	{"clock-slow", "Signs in; the provider's clock is two minutes slow", Shift(-2 * time.Minute)},
	{"assertion-signed", "Signs in; only the assertion is signed", func(d *Draft) { d.ResponseKey = nil }},
	{"no-prefix", "Signs in; the fiscal code comes without TINIT-", func(d *Draft) { d.FiscalNumber = strings.TrimPrefix(d.FiscalNumber, "TINIT-") }},
}

// Failures are what a provider reports when the person did not get in.
var Failures = []Outcome{
	{"19", "Error 19: too many wrong tries", Fail(19)},
	{"20", "Error 20: no credentials of level 2", Fail(20)},
	{"21", "Error 21: time ran out", Fail(21)},
	{"22", "Error 22: consent refused", Fail(22)},
	{"23", "Error 23: identity suspended", Fail(23)},
	{"25", "Error 25: cancelled", Fail(25)},
	{"30", "Error 30: wrong type of identity", Fail(30)},
}

// Faults are the responses that the portal must refuse.
var Faults = []Outcome{
	{"unsigned", "Not signed", func(d *Draft) { d.AssertionKey, d.ResponseKey = nil, nil }},
	{"unsigned-assertion", "The assertion is not signed", func(d *Draft) { d.AssertionKey = nil }},
	{"wrong-key", "Signed with a key that is not the provider's", func(d *Draft) {
		other := pki.NewSigner("Made-up federation")
		d.AssertionKey, d.ResponseKey = &other, &other
	}},
	{"altered", "The fiscal code was changed after signing", func(d *Draft) { d.ResponseKey, d.Tamper = nil, impersonate }},
	{"wrapped", "A forged assertion wraps the signed one", func(d *Draft) { d.ResponseKey, d.Tamper = nil, wrap }},
	{"unsolicited", "Answers no request", func(d *Draft) { d.RequestID, d.RelayState = "", "" }},
	{"expired", "Expired an hour ago", Shift(-time.Hour)},
	{"wrong-audience", "Meant for another service", func(d *Draft) { d.Audience = "https://other.example" }},
	{"level-1", "Level 1: a password alone", func(d *Draft) { d.Level = 1 }},
	{"no-fiscal-code", "Has no fiscal code", func(d *Draft) { d.FiscalNumber = "" }},
	{"oversized", "Larger than 64 KiB", func(d *Draft) { d.Prolog = "<!--" + strings.Repeat("x", 64<<10) + "-->" }},
	{"dtd", "Has a DTD", func(d *Draft) { d.Prolog = `<!DOCTYPE Response [<!ENTITY word "word">]>` }},
}

// Fail reports one of AgID's error codes.
func Fail(code int) func(*Draft) { return func(d *Draft) { d.ErrorCode = code } }

// Shift moves the provider's clock.
func Shift(by time.Duration) func(*Draft) {
	return func(d *Draft) { d.Now, d.Until = d.Now.Add(by), d.Until.Add(by) }
}

func impersonate(el *etree.Element) {
	el.FindElement(".//Attribute[@Name='fiscalNumber']/AttributeValue").SetText(string(madeup.FiscalCode(199)))
}

// wrap hides the signed assertion inside a forged copy, which takes over its signature.
func wrap(response *etree.Element) {
	forged := response.SelectElement("Assertion")
	signed := forged.Copy()
	signed.RemoveChild(signed.SelectElement(dsig.SignatureTag))
	impersonate(forged)
	forged.SelectElement(dsig.SignatureTag).CreateElement("ds:Object").AddChild(signed)
}
