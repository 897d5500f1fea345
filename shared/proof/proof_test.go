package proof_test

import (
	"crypto/ed25519"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/proof"
	"pregresso/shared/secret"
)

var (
	ring     = secret.Ring{secret.Secret("a made-up secret")}
	keys     = proof.KeysOf(ring)
	signer   = proof.NewSigner(ring)
	decision = consent.Decision{
		PersonID: "TSTAAA70A01Y001P", Value: consent.Opposed, Receipt: "TEST0123456789AB",
		DecidedAt: time.Date(2027, 5, 12, 8, 42, 7, 123, time.UTC),
	}
)

func TestAProofGivesBackItsDecisionToWhoeverHasBothCodes(t *testing.T) {
	for _, value := range []consent.Value{consent.Opposed, consent.Revoked} {
		d := decision
		d.Value = value
		signed, err := proof.Parse(signer.Sign(d).Link("https://pregresso.example/it/verify"))
		if err != nil {
			t.Fatal(err)
		}
		claim, err := keys.Check(signed, d.PersonID, d.Receipt)
		if err != nil || claim.Value != value || !claim.DecidedAt.Equal(d.DecidedAt.Truncate(time.Second)) {
			t.Errorf("got %+v, %v", claim, err)
		}
		if _, err := keys.Check(signed, "STP9990000000002", d.Receipt); !errors.Is(err, proof.ErrNoMatch) {
			t.Errorf("another person: %v", err)
		}
		if _, err := keys.Check(signed, d.PersonID, "TEST0123456789AC"); !errors.Is(err, proof.ErrNoMatch) {
			t.Errorf("the right person, without the receipt code: %v", err)
		}
	}
}

// Receipts outlive programs: this proof must verify for ever, and as the manual says.
func TestTheFormatIsTheOneOnPaper(t *testing.T) {
	const printed = "AfpZ-cavKGeAPK425sHXv84IV7OiZ68aiZxWwNlQBTc65nVdbJkiEuYJC2dEIceHRc8Ey8Yu43BY_4TBIUo5-5FL3nUKK5HPd-FD5wY"
	if got := signer.Sign(decision).String(); got != printed {
		t.Fatalf("got %s", got)
	}
	packed, _ := base64.RawURLEncoding.DecodeString(printed)
	if !ed25519.Verify(keys[0], []byte("pregresso receipt 1\nTSTAAA70A01Y001P\nopposed\n2027-05-12T08:42:07Z\nTEST0123456789AB\n"), packed[13:]) {
		t.Error("the signature is not over the documented message")
	}
}

func TestTwoProofsOfOneInstantDoNotShowIt(t *testing.T) {
	other := decision
	other.Receipt = "TEST0123456789AC"
	if a, b := signer.Sign(decision).Time, signer.Sign(other).Time; a == b || a == uint64(decision.DecidedAt.Unix()) {
		t.Errorf("the times are %d and %d", a, b)
	}
}

func TestNoChangedProofPasses(t *testing.T) {
	packed, _ := base64.RawURLEncoding.DecodeString(signer.Sign(decision).String())
	for i := range packed {
		packed[i] ^= 1
		signed, err := proof.Parse(base64.RawURLEncoding.EncodeToString(packed))
		if err == nil {
			_, err = keys.Check(signed, decision.PersonID, decision.Receipt)
		}
		if err == nil {
			t.Errorf("byte %d does not count", i)
		}
		packed[i] ^= 1
	}
}

func TestAProofMayBeBrokenIntoLinesButNotCut(t *testing.T) {
	whole := signer.Sign(decision).String()
	if signed, err := proof.Parse(" " + whole[:40] + "\r\n" + whole[40:]); err != nil || signed.String() != whole {
		t.Errorf("got %v, %v", signed, err)
	}
	for _, text := range []string{"", whole[:100], whole + "AAAA", "https://pregresso.example/it/verify", whole + strings.Repeat(" ", 3000)} {
		if _, err := proof.Parse(text); !errors.Is(err, proof.ErrMalformed) {
			t.Errorf("%.120q: %v", text, err)
		}
	}
}

func TestPublishedKeysCheckAnEarlierSecretsReceipts(t *testing.T) {
	rotated, signed := secret.Ring{secret.Secret("the next secret"), ring[0]}, signer.Sign(decision)
	if _, err := proof.KeysOf(rotated[:1]).Check(signed, decision.PersonID, decision.Receipt); !errors.Is(err, proof.ErrUnknownKey) {
		t.Errorf("with the new key alone: %v", err)
	}
	var read proof.Keys
	published, err := json.Marshal(proof.KeysOf(rotated))
	if err = errors.Join(err, json.Unmarshal(published, &read)); err != nil {
		t.Fatal(err)
	}
	if _, err := read.Check(signed, decision.PersonID, decision.Receipt); err != nil {
		t.Error(err)
	}
	for _, text := range []string{`{}`, `[]`, `{"keys": [{"crv": "Ed25519", "x": "AAAA"}]}`} {
		if json.Unmarshal([]byte(text), &read) == nil {
			t.Errorf("%s passes for keys", text)
		}
	}
}

func BenchmarkSign(b *testing.B) {
	for b.Loop() {
		_ = signer.Sign(decision).String()
	}
}
