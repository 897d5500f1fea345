package notify

import (
	"context"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// open selects the messages that are still owed, and is the condition of their index.
const open = `acknowledged_at IS NULL AND lapsed_in IS NULL`

// dueMessages reads a region's messages only while the lease has time left to send them in.
// A null horizon is the present.
const dueMessages = `
	SELECT id, message_id, patient_id, opposed_at, due_at, failures, refusals FROM outbox
	WHERE region = $1 AND ` + open + ` AND due_at <= coalesce($3, now())
	AND EXISTS (SELECT FROM regions WHERE code = $1 AND leased_by = $2 AND leased_until > now() + interval '1.5 s')`

// nextBatch reads on from the message after.
func (p *pass) nextBatch(ctx context.Context, region ident.Region, after Message, size int) (batch []Message, err error) {
	err = p.db.SelectContext(ctx, &batch, dueMessages+` AND (due_at, id) > ($4, $5) ORDER BY due_at, id LIMIT $6`,
		region, p.name, p.horizon, after.DueAt, after.ID, size)
	return batch, err
}

// probeMessage picks at random, so that messages which a region chokes on cannot hide the others.
func (p *pass) probeMessage(ctx context.Context, region ident.Region) (batch []Message, err error) {
	err = p.db.SelectContext(ctx, &batch, dueMessages+` ORDER BY random() LIMIT 1`, region, p.name, p.horizon)
	return batch, err
}

// Retry makes every unacknowledged message of the regions due now, parked ones included, and
// returns how many messages that is.
func Retry(ctx context.Context, db *postgres.DB, regions []ident.Region) (due int, err error) {
	err = db.GetContext(ctx, &due, `
		WITH resumed AS (UPDATE regions SET outages = 0, paused_until = 'epoch' WHERE code = ANY ($1)),
		hastened AS (
			UPDATE outbox SET due_at = now(), refusals = CASE WHEN due_at IS NULL THEN 0 ELSE refusals END
			WHERE region = ANY ($1) AND `+open+` AND (due_at IS NULL OR due_at > now()))
		SELECT count(*) FROM outbox WHERE region = ANY ($1) AND `+open, postgres.Texts(regions))
	return due, err
}

// RegionStatus is how far a region's delivery has come.
type RegionStatus struct {
	Region       ident.Region `json:"region"`
	Name         string       `json:"name"`
	Acknowledged int          `json:"acknowledged"`
	Waiting      int          `json:"waiting"`
	Parked       int          `json:"parked"`
	Cancelled    int          `json:"cancelled"` // Revoked or replaced before they were delivered.
	PausedUntil  *time.Time   `json:"paused_until" db:"paused_until"`
	LastError    *Failure     `json:"last_error" db:"error"`
	LastErrorAt  *time.Time   `json:"last_error_at" db:"failed_at"`
}

// Status describes all 22 regions. The last error of a message still owed goes before a later one
// that a retry has overcome.
func Status(ctx context.Context, db *postgres.DB) (all []RegionStatus, err error) {
	err = db.SelectContext(ctx, &all, `
		SELECT code AS region, coalesce(acknowledged, 0) acknowledged, coalesce(waiting, 0) waiting,
			coalesce(parked, 0) parked, coalesce(cancelled, 0) cancelled,
			CASE WHEN paused_until > now() THEN paused_until END paused_until, failed_at,
			coalesce(error_cause, '') "error.cause", coalesce(error_code, '') "error.code",
			coalesce(error_description, '') "error.description"
		FROM regions
		LEFT JOIN (
			SELECT region AS code, count(acknowledged_at) acknowledged,
				count(*) FILTER (WHERE `+open+` AND due_at IS NOT NULL) waiting,
				count(*) FILTER (WHERE `+open+` AND due_at IS NULL) parked,
				count(lapsed_in) FILTER (WHERE acknowledged_at IS NULL) cancelled
			FROM outbox GROUP BY region) counts USING (code)
		LEFT JOIN (
			SELECT DISTINCT ON (region) region AS code, failed_at, error_cause, error_code, error_description
			FROM outbox WHERE failed_at IS NOT NULL ORDER BY region, (`+open+`) DESC, failed_at DESC) errors USING (code)
		ORDER BY code`)
	for i := range all {
		if all[i].Name = all[i].Region.Name(); all[i].LastErrorAt == nil {
			all[i].LastError = nil
		}
	}
	return all, err
}

// Owed counts the messages that wait or are parked.
func Owed(ctx context.Context, db *postgres.DB) (count int, err error) {
	err = db.GetContext(ctx, &count, `SELECT count(*) FROM outbox WHERE `+open)
	return count, err
}
