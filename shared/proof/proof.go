// Package proof signs receipts, so that one still proves its decision when the register has lost it.
// docs/receipts.md gives the format, which is on paper for good: add a version, never change one.
package proof

import (
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

// Parameter names the proof in a link's query.
const Parameter = "proof"

const (
	version  = 1
	maxInput = 2048
)

// ErrMalformed is the answer to a text that holds no proof.
var ErrMalformed = errors.New("this is not the link in a receipt's QR code, or it is not whole")

var encoding = base64.RawURLEncoding.Strict()

// Proof is what a receipt's QR code carries. It leaves out the receipt code, whose 80 random bits
// are signed too: without them nobody can test a guess at the person or the decision.
type Proof struct {
	Version   byte
	Key       KeyID
	Time      uint64 // Masked: alone, it would tell who was at a counter.
	Signature [ed25519.SignatureSize]byte
}

// Claim is what a signature vouches for.
type Claim struct {
	Person    ident.ID
	Value     consent.Value
	DecidedAt time.Time // To the second.
	Receipt   string
}

func (c Claim) message() []byte {
	return fmt.Appendf(nil, "pregresso receipt 1\n%s\n%s\n%s\n%s\n", c.Person, c.Value, c.DecidedAt.UTC().Format(time.RFC3339), c.Receipt)
}

func timeMask(receipt string) uint64 {
	digest := sha256.Sum256([]byte("pregresso receipt time 1\n" + receipt))
	return binary.BigEndian.Uint64(digest[:])
}

// String is fit for a URL.
func (p Proof) String() string {
	packed := binary.BigEndian.AppendUint64(append([]byte{p.Version}, p.Key[:]...), p.Time)
	return encoding.EncodeToString(append(packed, p.Signature[:]...))
}

// Link is the address of a page, with the proof.
func (p Proof) Link(page string) string { return page + "?" + Parameter + "=" + p.String() }

// Parse reads a proof, alone or in its link. Paper breaks it into lines, so spaces are ignored.
func Parse(text string) (Proof, error) {
	if len(text) > maxInput {
		return Proof{}, ErrMalformed
	}
	text = strings.Join(strings.Fields(text), "")
	if link, err := url.Parse(text); err == nil && link.Query().Has(Parameter) {
		text = link.Query().Get(Parameter)
	}
	var p Proof
	packed, err := encoding.DecodeString(text)
	if err != nil {
		return Proof{}, ErrMalformed
	}
	if used, err := binary.Decode(packed, binary.BigEndian, &p); err != nil || used != len(packed) || p.Version != version {
		return Proof{}, ErrMalformed
	}
	return p, nil
}
