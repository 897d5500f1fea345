package identity

import (
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/lib/pq"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// maxRefusedResponse bounds what anyone can make us keep for two years. Real responses fit.
const maxRefusedResponse = 16 << 10

// ErrNoEntry means that the register has no such request.
var ErrNoEntry = errors.New("the register has no entry for this request ID")

// Register keeps each SAML request with its response, encrypted, until purge_identity_records()
// deletes them after 24 months.
type Register struct {
	db            *postgres.DB
	keys, lookups secret.Keys
}

// NewRegister opens the register.
func NewRegister(db *postgres.DB, ring secret.Ring) *Register {
	return &Register{db, ring.For("sign-in register"), ring.For("sign-in register lookup")}
}

// Entry is what the register holds in the clear.
type Entry struct {
	RequestID  string    `db:"request_id" json:"request_id"`
	RecordedAt time.Time `db:"recorded_at" json:"recorded_at"`
	Method     Method    `json:"method"`
	Provider   string    `json:"provider"`
	// Outcome is "accepted", or a [Reason].
	Outcome string `json:"outcome"`
}

const entryColumns = `request_id, recorded_at, method, provider, outcome`

type messages struct {
	Cause    string `json:"cause,omitempty"`
	Request  string `json:"request"`
	Response string `json:"response"`
}

func (r *Register) add(ctx context.Context, tx postgres.Querier, answered login, s *Session, refusal *Refusal) error {
	outcome, pair := "accepted", messages{Request: s.Request, Response: string(s.Response)}
	person := sql.Null[[]byte]{V: r.lookups.Current().MAC(string(s.FiscalCode)), Valid: refusal == nil}
	if refusal != nil {
		outcome, pair.Cause = string(refusal.Reason), fmt.Sprintf("%.1000s", errors.Join(refusal, refusal.Detail))
		pair.Response = pair.Response[:min(len(pair.Response), maxRefusedResponse)]
	}

	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(zipper).Encode(pair), zipper.Close()); err != nil {
		return err
	}
	key := r.keys.Current()
	_, err := tx.ExecContext(ctx, `
		INSERT INTO signin_records (request_id, method, provider, outcome, key_id, person, messages)
		VALUES ($1, $2, $3, $4, $5, $6, $7)`,
		s.RequestID, answered.Method, answered.Provider, outcome, key.ID, person, key.Encrypt(packed.Bytes(), s.RequestID))
	if err != nil {
		return fmt.Errorf("register the response: %w", err)
	}
	return nil
}

// Find lists a person's accepted sign-ins, oldest first.
func (r *Register) Find(ctx context.Context, id ident.ID) ([]Entry, error) {
	var hashes pq.ByteaArray
	for _, key := range r.lookups {
		hashes = append(hashes, key.MAC(string(id)))
	}
	var entries []Entry
	err := r.db.SelectContext(ctx, &entries,
		`SELECT `+entryColumns+` FROM signin_records WHERE person = ANY ($1) ORDER BY recorded_at`, hashes)
	return entries, err
}

// Disclose writes one entry as JSON, with both its messages.
func (r *Register) Disclose(ctx context.Context, w io.Writer, requestID string) error {
	var row struct {
		Entry
		KeyID    string `db:"key_id"`
		Messages []byte
	}
	err := r.db.GetContext(ctx, &row, `SELECT `+entryColumns+`, key_id, messages FROM signin_records WHERE request_id = $1`, requestID)
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNoEntry
	}
	if err != nil {
		return err
	}
	pair, err := r.decrypt(row.KeyID, row.Messages, requestID)
	if err != nil {
		return fmt.Errorf("decrypt the entry: %w", err)
	}
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	out.SetIndent("", "  ")
	return out.Encode(struct {
		Entry
		messages
	}{row.Entry, pair})
}

func (r *Register) decrypt(keyID string, sealed []byte, requestID string) (pair messages, err error) {
	key, err := r.keys.ByID(keyID)
	if err != nil {
		return pair, err
	}
	packed, err := key.Decrypt(sealed, requestID)
	if err != nil {
		return pair, err
	}
	plain, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return pair, err
	}
	err = json.NewDecoder(plain).Decode(&pair)
	return pair, err
}
