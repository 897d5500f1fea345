package consent

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
)

// ErrNoReceipt is the one answer to an unknown code and to someone else's.
var ErrNoReceipt = errors.New("no such receipt for this person")

// Progress is how far a person's standing decision has come. It is zero until the decision is
// sealed, and only an opposition has the two times.
type Progress struct {
	Sealed         bool
	Region         ident.Region
	AcknowledgedAt time.Time // When Region acknowledged the notification.
	BlockedAt      time.Time // When a block list first held this opposition.
}

// Progress reads how far the person's standing decision has come.
func (r *Register) Progress(ctx context.Context, person people.Person) (Progress, error) {
	progress, err := getJSON[Progress](ctx, r.db, `SELECT (
		SELECT json_build_object('sealed', true, 'region', o.region,
			'acknowledgedAt', (SELECT min(acknowledged_at) FROM outbox
				WHERE person_id = ANY ($1) AND region = o.region AND lapsed_in IS NULL),
			'blockedAt', (SELECT min(v.published_at) FROM blocklist_entries e JOIN blocklist_versions v ON v.version = e.added_in
				WHERE e.id = ANY ($1) AND date_trunc('second', e.opposed_at) = date_trunc('second', o.opposed_at)
					AND v.published_at >= o.opposed_at))
		FROM outcomes o
		WHERE person_id = ANY ($1) AND decision_seq = (SELECT max(seq) FROM (`+lastDecisions+`) last)
		LIMIT 1)`, postgres.Texts(person.Codes()))
	if err != nil {
		return Progress{}, fmt.Errorf("read a decision's progress: %w", err)
	}
	return progress, nil
}

// Verify returns the decision that a receipt stands for, if id is one of its owner's codes.
// It says nothing of later decisions.
func (r *Register) Verify(ctx context.Context, id ident.ID, receipt string) (Decision, error) {
	code, ok := ParseReceipt(receipt)
	if !ok {
		return Decision{}, ErrNoReceipt
	}
	person, err := people.Find(ctx, r.registry, id)
	if err != nil {
		return Decision{}, err
	}
	decision, err := getJSON[Decision](ctx, r.db, `SELECT (SELECT to_json(d) FROM decisions d WHERE receipt = $1)`, code)
	if err != nil {
		return Decision{}, fmt.Errorf("verify a receipt: %w", err)
	}
	if decision.Seq == 0 || !slices.Contains(person.Codes(), decision.PersonID) {
		return Decision{}, ErrNoReceipt
	}
	return decision, r.confirm(ctx, decision)
}

// Served lists the decisions that an operator recorded on one day, newest first.
func (r *Register) Served(ctx context.Context, operator ident.ID, day rome.Date) ([]Decision, error) {
	served, err := getJSON[[]Decision](ctx, r.db, `SELECT json_agg(d ORDER BY seq + 0 DESC) FROM decisions d
		WHERE operator_id = $1 AND decided_at >= $2 AND decided_at < $3`, operator, day.Start(), day.End())
	if err != nil {
		return nil, fmt.Errorf("list an operator's day: %w", err)
	}
	return served, r.confirm(ctx, served...)
}
