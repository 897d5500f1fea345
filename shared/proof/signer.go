package proof

import (
	"crypto/ed25519"

	"pregresso/shared/consent"
	"pregresso/shared/secret"
)

const purpose = "receipt signatures"

// Signer signs with the key of the current secret.
type Signer struct {
	key ed25519.PrivateKey
	id  KeyID
}

// NewSigner derives the key.
func NewSigner(ring secret.Ring) *Signer {
	key := ed25519.NewKeyFromSeed(ring.For(purpose).Current().Bytes)
	return &Signer{key, idOf(key.Public().(ed25519.PublicKey))}
}

// Sign vouches for a decision that was read from the register. Nothing is stored: the same decision
// and key always give the same proof.
func (s *Signer) Sign(d consent.Decision) Proof {
	claim := Claim{Person: d.PersonID, Value: d.Value, DecidedAt: d.DecidedAt, Receipt: d.Receipt}
	return Proof{
		Version:   version,
		Key:       s.id,
		Time:      uint64(d.DecidedAt.Unix()) ^ timeMask(d.Receipt),
		Signature: [ed25519.SignatureSize]byte(ed25519.Sign(s.key, claim.message())),
	}
}
