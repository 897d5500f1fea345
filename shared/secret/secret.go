// Package secret derives every key from the deployment's one secret, and keeps the keys of earlier
// secrets so that what they wrote can still be read.
package secret

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"strings"
	"sync"
)

// ErrUnknownKey means that data was written under a secret which is no longer configured.
var ErrUnknownKey = errors.New("written under a secret that is in neither PREGRESSO_SECRET nor PREGRESSO_OLD_SECRETS")

// Secret is at least 32 random bytes.
type Secret []byte

// Parse reads a secret written in hex.
func Parse(text string) (Secret, error) {
	bytes, err := hex.DecodeString(strings.TrimSpace(text))
	if err != nil || len(bytes) < 32 {
		return nil, errors.New("needs 64 or more hex digits; make one with: openssl rand -hex 32")
	}
	return bytes, nil
}

// Ring is the current secret followed by the earlier ones.
type Ring []Secret

// For derives the keys of one purpose. Purposes are part of the stored format: never rename one.
func (r Ring) For(purpose string) Keys {
	keys := make(Keys, len(r))
	for i, s := range r {
		keys[i] = Key{ID: s.id(), Bytes: s.derive(purpose), macs: new(sync.Pool)}
	}
	return keys
}

// IDs names each secret as its keys are named. An id tells nothing of its secret.
func (r Ring) IDs() []string {
	ids := make([]string, len(r))
	for i, s := range r {
		ids[i] = s.id()
	}
	return ids
}

func (s Secret) id() string { return hex.EncodeToString(s.derive("key id")[:4]) }

func (s Secret) derive(purpose string) []byte {
	return must(hkdf.Key(sha256.New, s, nil, "pregresso "+purpose, 32))
}

// Keys is one purpose's keys, newest first.
type Keys []Key

// Current is the key to write with.
func (k Keys) Current() Key { return k[0] }

// ByID finds the key that stored data names.
func (k Keys) ByID(id string) (Key, error) {
	for _, key := range k {
		if key.ID == id {
			return key, nil
		}
	}
	return Key{}, fmt.Errorf("key %s: %w", id, ErrUnknownKey)
}

// Key is 32 bytes, and the id to store beside whatever they produce.
type Key struct {
	ID    string
	Bytes []byte

	macs *sync.Pool // Setting up an HMAC costs more than using it.
}

// MAC is HMAC-SHA-256 over the parts, each behind its length so that no two lists hash alike.
func (k Key) MAC(parts ...string) []byte {
	message := make([]byte, 0, 128)
	for _, part := range parts {
		message = append(binary.AppendUvarint(message, uint64(len(part))), part...)
	}
	var mac hash.Hash
	if k.macs != nil {
		mac, _ = k.macs.Get().(hash.Hash)
		defer func() { mac.Reset(); k.macs.Put(mac) }()
	}
	if mac == nil {
		mac = hmac.New(sha256.New, k.Bytes)
	}
	mac.Write(message)
	return mac.Sum(nil)
}

// Encrypt seals plain with AES-256-GCM. The context must be given again to decrypt, which ties a
// ciphertext to its row.
func (k Key) Encrypt(plain []byte, context string) []byte {
	return k.aead().Seal(nil, nil, plain, []byte(context))
}

// Decrypt reverses [Key.Encrypt].
func (k Key) Decrypt(sealed []byte, context string) ([]byte, error) {
	return k.aead().Open(nil, nil, sealed, []byte(context))
}

func (k Key) aead() cipher.AEAD {
	return must(cipher.NewGCMWithRandomNonce(must(aes.NewCipher(k.Bytes))))
}

// must is for calls that fail only on a wrong key length, which is fixed here.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
