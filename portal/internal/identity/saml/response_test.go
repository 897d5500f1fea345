package saml

import (
	"encoding/base64"
	"errors"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/markbates/goth"

	"pregresso/portal/internal/identity"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
)

func FuzzAResponseIsRefusedOrNamesThePersonThatTheProviderSigned(f *testing.F) {
	sandbox := idp.Start()
	defer sandbox.Close()
	directory, err := ReadDirectory(sandbox.Metadata("spid"), nil)
	if err != nil {
		f.Fatal(err)
	}
	site := &url.URL{Scheme: "https", Host: "pregresso.example"}
	federation := &Federation{method: identity.SPID, registration: Registration{Credential: newCredential(f, 1), PublicURL: site}}
	// Each fuzzing process has its own keys, so an input is an edit to a response, not a whole one.
	provider, key, id := &samlProvider{federation: federation, idp: directory[0]}, pki.NewSigner(idp.Alfa.Name), madeup.FiscalCode(100)
	var responses []string
	for i, outcome := range slices.Concat(idp.Successes, idp.Failures, idp.Faults) {
		draft := idp.Draft{
			RequestID: "_asked", Issuer: sandbox.EntityID(idp.Alfa), Audience: madeUpBody.EntityID, ACS: federation.endpoint("acs").String(),
			Now: time.Now(), Until: time.Now().Add(time.Hour), Level: 2, FiscalNumber: string(id), AssertionKey: &key,
		}
		if outcome.Change != nil {
			outcome.Change(&draft)
		}
		responses = append(responses, string(draft.Write()))
		f.Add(uint8(i), uint16(0), uint8(0), "")
	}
	f.Add(uint8(0), uint16(strings.Index(responses[0], string(id))+8), uint8(0), "<!-- -->")

	f.Fuzz(func(t *testing.T, which uint8, at uint16, cut uint8, insert string) {
		text := responses[int(which)%len(responses)]
		from := int(at) % len(text)
		text = text[:from] + insert + text[min(from+int(cut), len(text)):]
		begun := &identity.Session{RequestID: "_asked", RequestedAt: time.Now()}
		_, err := begun.Authorize(provider, url.Values{"SAMLResponse": {base64.StdEncoding.EncodeToString([]byte(text))}})
		if refusal, refused := errors.AsType[*identity.Refusal](err); refused && text != responses[0] && !strings.Contains(refusal.Error(), string(id)) {
			return
		}
		user, err := provider.FetchUser(begun)
		if want := (goth.User{UserID: string(id)}); err != nil || !reflect.DeepEqual(user, want) {
			t.Errorf("got %+v, %v", user, err)
		}
	})
}
