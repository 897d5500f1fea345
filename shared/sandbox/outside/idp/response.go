package idp

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"net/url"
	"time"

	"github.com/beevik/etree"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/pki"
)

// Draft is a response before it is written. An [Outcome] changes it.
type Draft struct {
	Nonce, RequestID, RelayState string
	Issuer, Audience, ACS        string
	Now, Until                   time.Time
	CIE                          bool
	Level                        int
	FiscalNumber                 string
	// ErrorCode, if set, takes the place of the assertion.
	ErrorCode int

	// AssertionKey and ResponseKey sign. Without one, that element is left unsigned.
	AssertionKey, ResponseKey *pki.Identity
	// Edit changes the XML before it is signed, and Tamper after.
	Edit, Tamper func(response *etree.Element)
	// Prolog goes before the root element.
	Prolog string
}

// Post is a form that a browser is to send.
type Post struct {
	URL  string
	Form url.Values
}

func (s *Sandbox) respond(ctx context.Context, provider Provider, asked request, id ident.ID, change func(*Draft)) (Post, error) {
	portal, err := s.service(ctx, provider)
	if err != nil {
		return Post{}, err
	}
	key, now := s.key(provider), time.Now()
	draft := Draft{
		Nonce: rand.Text(), RequestID: asked.ID, RelayState: asked.RelayState,
		Issuer: s.EntityID(provider), Audience: portal.entityID, ACS: portal.acs,
		Now: now, Until: now.Add(5 * time.Minute), Level: 2, FiscalNumber: "TINIT-" + string(id),
		AssertionKey: &key, ResponseKey: &key,
	}
	if provider == CIE {
		draft.CIE, draft.Level = true, 3
	}
	if change != nil {
		change(&draft)
	}
	encoded := base64.StdEncoding.EncodeToString(draft.Write())
	return Post{portal.acs, url.Values{"SAMLResponse": {encoded}, "RelayState": {draft.RelayState}}}, nil
}

// Write returns the response's XML.
func (d Draft) Write() []byte {
	response := document("response.xml", d)
	if d.Edit != nil {
		d.Edit(response)
	}
	const afterIssuer = 2 // The first child is white space.
	if assertion := response.SelectElement("Assertion"); assertion != nil && d.AssertionKey != nil {
		d.AssertionKey.SignXML(assertion, afterIssuer)
	}
	if d.ResponseKey != nil {
		d.ResponseKey.SignXML(response, afterIssuer)
	}
	if d.Tamper != nil {
		d.Tamper(response)
	}
	return append([]byte(d.Prolog), serialize(response)...)
}
