package consent

import (
	"crypto/rand"
	"encoding/base32"
	"strings"

	"pregresso/shared/ident"
)

// Crockford's base 32 has no letter that a reader could take for another.
const (
	receiptAlphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
	receiptLength   = 16
)

var (
	receiptEncoding = base32.NewEncoding(receiptAlphabet)
	lookalikes      = strings.NewReplacer("O", "0", "I", "1", "L", "1")
)

func newReceipt() string {
	var random [receiptLength * 5 / 8]byte
	_, _ = rand.Read(random[:]) // It never fails.
	return receiptEncoding.EncodeToString(random[:])
}

// FormatReceipt writes a receipt code in groups of four.
func FormatReceipt(code string) string {
	if len(code) <= 4 {
		return code
	}
	return code[:4] + "-" + FormatReceipt(code[4:])
}

// ParseReceipt reads a receipt code as people type it.
func ParseReceipt(input string) (string, bool) {
	code := lookalikes.Replace(ident.Clean(input))
	if len(code) != receiptLength || strings.Trim(code, receiptAlphabet) != "" {
		return "", false
	}
	return code, true
}
