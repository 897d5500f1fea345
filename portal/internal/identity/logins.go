package identity

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"time"

	"github.com/markbates/goth"

	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

const (
	// LoginLifetime is how long a person may stay at their provider.
	LoginLifetime = 30 * time.Minute
	// ticketLifetime only has to outlast a redirect.
	ticketLifetime = 2 * time.Minute
)

// stateShape matches crypto/rand's Text. Other input never reaches PostgreSQL, which fails on a NUL.
var stateShape = regexp.MustCompile(`^[A-Z2-7]{26,64}$`)

// logins holds the sign-ins that are under way.
type logins struct {
	db   *postgres.DB
	keys secret.Keys
}

type login struct {
	State    string
	Method   Method
	Provider string
	Language string
	Browser  []byte
	KeyID    string `db:"key_id"`
	Session  []byte
	Expired  bool
}

const loginColumns = `state, method, provider, language, browser, key_id, session, expires_at < now() AS expired`

func (l login) begunIn(browser string) bool {
	return browser != "" && subtle.ConstantTimeCompare(l.Browser, digest(browser)) == 1
}

func (l logins) add(ctx context.Context, state string, start Start, begun goth.Session) error {
	key := l.keys.Current()
	_, err := l.db.ExecContext(ctx, `
		INSERT INTO signin_logins (state, method, provider, language, browser, key_id, session, expires_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, now() + make_interval(secs => $8))`,
		state, start.Method, start.Provider, start.Language, digest(start.Browser),
		key.ID, key.Encrypt([]byte(begun.Marshal()), state), LoginLifetime.Seconds())
	if err != nil {
		return fmt.Errorf("store the login: %w", err)
	}
	return nil
}

func (l logins) find(ctx context.Context, method Method, state string) (login, error) {
	if !stateShape.MatchString(state) {
		return login{}, Refuse(Stale, "the answer names no login")
	}
	return l.one(ctx, `SELECT `+loginColumns+` FROM signin_logins WHERE state = $1 AND method = $2`, state, method)
}

// settle records a login's one answer. A refused answer has no ticket.
func (l logins) settle(ctx context.Context, tx postgres.Querier, answered login, s goth.Session, ticket string) error {
	var hashed sql.Null[[]byte]
	if ticket != "" {
		hashed.V, hashed.Valid = digest(ticket), true
	}
	key := l.keys.Current()
	var first bool
	err := tx.GetContext(ctx, &first, `
		UPDATE signin_logins
		SET answered = true, ticket = $2, key_id = $3, session = $4, expires_at = now() + make_interval(secs => $5)
		WHERE state = $1 AND NOT answered RETURNING true`,
		answered.State, hashed, key.ID, key.Encrypt([]byte(s.Marshal()), answered.State), ticketLifetime.Seconds())
	if errors.Is(err, sql.ErrNoRows) {
		return Refuse(Stale, "the login was answered before")
	}
	return err
}

// redeem spends a ticket, whichever browser shows it.
func (l logins) redeem(ctx context.Context, ticket string) (login, error) {
	return l.one(ctx, `DELETE FROM signin_logins WHERE ticket = $1 RETURNING `+loginColumns, digest(ticket))
}

func (l logins) one(ctx context.Context, query string, args ...any) (login, error) {
	var found login
	err := l.db.GetContext(ctx, &found, query, args...)
	if errors.Is(err, sql.ErrNoRows) {
		return found, Refuse(Stale, "no such login is under way")
	}
	if err != nil {
		return found, fmt.Errorf("read the login: %w", err)
	}
	return found, nil
}

func (l logins) decrypt(stored login) (string, error) {
	key, err := l.keys.ByID(stored.KeyID)
	if err != nil {
		return "", err
	}
	plain, err := key.Decrypt(stored.Session, stored.State)
	return string(plain), err
}

func digest(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}
