package proof

import (
	"context"
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/lib/pq"

	"pregresso/shared/postgres"
)

// Keep stores the keys, so that they stay published once their secrets are gone.
func (k Keys) Keep(ctx context.Context, db *postgres.DB) error {
	raw := make(pq.ByteaArray, len(k))
	for i, key := range k {
		raw[i] = key
	}
	_, err := db.ExecContext(ctx, `INSERT INTO receipt_keys (public_key) SELECT unnest($1::bytea[]) ON CONFLICT DO NOTHING`, raw)
	if err != nil {
		return fmt.Errorf("store the receipts' public keys: %w", err)
	}
	return nil
}

// WithKept returns the keys, followed by every other that was ever kept.
func (k Keys) WithKept(ctx context.Context, db *postgres.DB) (Keys, error) {
	var kept [][]byte
	if err := db.SelectContext(ctx, &kept, `SELECT public_key FROM receipt_keys ORDER BY added_at DESC, public_key`); err != nil {
		return nil, fmt.Errorf("read the receipts' public keys: %w", err)
	}
	all := slices.Clone(k)
	for _, key := range kept {
		if !slices.ContainsFunc(all, func(known ed25519.PublicKey) bool { return slices.Equal(known, key) }) {
			all = append(all, key)
		}
	}
	return all, nil
}

// keySet is a JSON Web Key Set (RFC 7517 and 8037), which other tools read too.
type keySet struct {
	Keys []webKey `json:"keys"`
}

type webKey struct {
	Type  string `json:"kty"`
	Curve string `json:"crv"`
	ID    string `json:"kid"`
	X     string `json:"x"`
}

// MarshalJSON writes a JSON Web Key Set.
func (k Keys) MarshalJSON() ([]byte, error) {
	var set keySet
	for _, key := range k {
		set.Keys = append(set.Keys, webKey{"OKP", "Ed25519", fmt.Sprintf("%x", idOf(key)), encoding.EncodeToString(key)})
	}
	return json.Marshal(set)
}

// UnmarshalJSON reads a JSON Web Key Set of at least one key.
func (k *Keys) UnmarshalJSON(text []byte) error {
	var set keySet
	if err := json.Unmarshal(text, &set); err != nil {
		return err
	}
	if len(set.Keys) == 0 {
		return errors.New("it lists no keys")
	}
	*k = nil
	for i, key := range set.Keys {
		public, err := encoding.DecodeString(key.X)
		if err != nil || key.Curve != "Ed25519" || len(public) != ed25519.PublicKeySize {
			return fmt.Errorf("key %d is not an Ed25519 public key", i+1)
		}
		*k = append(*k, public)
	}
	return nil
}
