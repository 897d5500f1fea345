package consent

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// Why a decision is refused. Nothing has changed.
var (
	ErrClosed          = errors.New("no window is open")
	ErrNoCover         = errors.New("no health cover")
	ErrStale           = errors.New("the history has changed since the form was shown")
	ErrNothingToRevoke = errors.New("there is nothing to revoke")
	ErrNotMinor        = errors.New("a parent can decide only for a minor")
	ErrSamePerson      = errors.New("someone acting for another cannot be that person")
	ErrNotEntitled     = errors.New("deciding for another takes a named actor and a counter")
)

// recordPatience bounds the wait for a connection, so that an outage builds no endless queue.
const recordPatience = 30 * time.Second

// Request is a decision that someone wants recorded.
type Request struct {
	Value         Value
	Seen          string // The receipt of the last decision that the form showed, or "" for none.
	Via           Via
	Role          Role     // Zero means RoleSelf.
	Actor         ident.ID // Defaults to the person for RoleSelf, and to the operator for RoleOperator.
	Operator      ident.ID
	Office        string
	Delegated     bool
	NoticeVersion string
}

// Record adds a decision and returns its receipt, once it is durable. A repeat of what stands adds
// nothing and returns the standing receipt, even after the deadline. The exception is a parent's or
// guardian's confirmation: see [File.Confirmable].
func (r *Register) Record(ctx context.Context, file File, request Request) (receipt string, err error) {
	if request.Value != Opposed && request.Value != Revoked {
		return "", errors.New("record a decision: it has no value")
	}
	role, actor := cmp.Or(request.Role, RoleSelf), request.Actor
	switch role {
	case RoleSelf:
		actor = cmp.Or(actor, file.Person.GivenCode())
	case RoleOperator:
		actor = cmp.Or(actor, request.Operator)
	}
	if err := file.mayAct(actor, role, request.Via); err != nil {
		return "", err
	}
	if request.Value == Revoked && request.Via != ViaCounter && file.RevokedOnlyAtCounter() {
		return "", ErrCounterOnly
	}
	access := file.Access(request.Via)
	var window Window
	if access.State == Open {
		window = access.Window
	}
	// Text that is no receipt is stale like any other, and may hold bytes that PostgreSQL refuses.
	seen, ok := ParseReceipt(request.Seen)
	if !ok && request.Seen != "" {
		seen = "?"
	}

	var answer struct {
		Result  string
		Receipt sql.NullString `db:"standing_receipt"`
	}
	// Someone who pressed the button and then lost the connection has still decided.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), recordPatience)
	defer cancel()
	err = r.db.GetContext(ctx, &answer, `SELECT * FROM record_decision(
		$1, $2, $3, $4, $5, $6, $7, nullif($8, ''), nullif($9, ''), $10, $11, $12, $13, nullif($14, ''), $15, $16)`,
		postgres.Texts(givenFirst(file.Person)), request.Value, seen, newReceipt(),
		actor, role, request.Via, request.Office, request.Operator, request.Delegated,
		file.Person.Region, request.NoticeVersion,
		sql.NullInt64{Int64: window.ID, Valid: window.Kind == Period}, window.Kind, nullTime(window.Opens), nullTime(window.Closes))
	if err == nil {
		err = people.Remember(ctx, r.registry, file.Person)
	}
	if err == nil {
		err = r.db.Confirm(ctx)
	}
	switch {
	case err != nil:
		return "", fmt.Errorf("record a decision: %w", err)
	case answer.Result == "recorded", answer.Result == "repeated":
		return answer.Receipt.String, nil
	case answer.Result == "stale":
		return "", ErrStale
	case answer.Result == "nothing_to_revoke":
		return "", ErrNothingToRevoke
	case access.State == NoCover:
		return "", ErrNoCover
	}
	return "", ErrClosed
}

// givenFirst is a person's codes, starting with the one that they gave.
func givenFirst(person people.Person) []ident.ID {
	codes := person.Codes()
	given := max(0, slices.Index(codes, person.GivenCode()))
	codes[0], codes[given] = codes[given], codes[0]
	return codes
}

// SaveNotice keeps the text of a notice under the version that decisions cite.
func (r *Register) SaveNotice(ctx context.Context, version, body string) error {
	_, err := r.db.ExecContext(ctx, `INSERT INTO notices (version, body) VALUES ($1, $2) ON CONFLICT DO NOTHING`, version, body)
	if err != nil {
		return fmt.Errorf("save the notice: %w", err)
	}
	return nil
}
