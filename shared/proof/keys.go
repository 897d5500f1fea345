package proof

import (
	"crypto/ed25519"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/secret"
)

// Why a proof can fail.
var (
	ErrUnknownKey = errors.New("the receipt names a key that is not among these")
	ErrNoMatch    = errors.New("the signature does not match this person and receipt code")
)

// KeyID is the start of a public key's SHA-256.
type KeyID [4]byte

func idOf(key ed25519.PublicKey) KeyID {
	digest := sha256.Sum256(key)
	return KeyID(digest[:])
}

// Keys are public keys, newest first.
type Keys []ed25519.PublicKey

// KeysOf derives the public keys of the current secret and the earlier ones.
func KeysOf(ring secret.Ring) (keys Keys) {
	for _, key := range ring.For(purpose) {
		keys = append(keys, ed25519.NewKeyFromSeed(key.Bytes).Public().(ed25519.PublicKey))
	}
	return keys
}

// Check returns what a proof vouches for, given the two codes that are printed beside it.
func (k Keys) Check(p Proof, person ident.ID, receipt string) (Claim, error) {
	i := slices.IndexFunc(k, func(key ed25519.PublicKey) bool { return idOf(key) == p.Key })
	if i < 0 {
		return Claim{}, fmt.Errorf("%w: %x", ErrUnknownKey, p.Key)
	}
	for _, value := range []consent.Value{consent.Opposed, consent.Revoked} {
		claim := Claim{Person: person, Value: value, DecidedAt: time.Unix(int64(p.Time^timeMask(receipt)), 0), Receipt: receipt}
		if ed25519.Verify(k[i], claim.message(), p.Signature[:]) {
			return claim, nil
		}
	}
	return Claim{}, ErrNoMatch
}
