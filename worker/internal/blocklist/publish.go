package blocklist

import (
	"context"
	"crypto/ed25519"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"

	"pregresso/shared/postgres"
	"pregresso/shared/rome"
)

// Publish makes a new version if the regions have acknowledged every message of some seal.
// It returns nil when there is nothing to publish.
func Publish(ctx context.Context, db *postgres.DB, key ed25519.PrivateKey) (*Manifest, error) {
	return publish(ctx, db, key, nil)
}

// Force publishes every seal, acknowledged or not. The messages stay in the outbox.
// witness records the act before the commit: if it fails, nothing is published.
func Force(ctx context.Context, db *postgres.DB, key ed25519.PrivateKey, witness func(Manifest) error) (*Manifest, error) {
	return publish(ctx, db, key, witness)
}

func publish(ctx context.Context, db *postgres.DB, key ed25519.PrivateKey, witness func(Manifest) error) (published *Manifest, err error) {
	err = db.InTx(ctx, func(tx *sqlx.Tx) error {
		var seals []unpublished
		if seals, err = lockUnpublished(ctx, tx); err != nil {
			return err
		}
		if witness == nil {
			seals = slices.DeleteFunc(seals, func(s unpublished) bool { return s.Waiting })
		}
		if len(seals) == 0 {
			return nil
		}
		if published, err = publishSeals(ctx, tx, seals, key); err != nil || published == nil || witness == nil {
			return err
		}
		return witness(*published)
	})
	if err != nil {
		return nil, fmt.Errorf("publish the block list: %w", err)
	}
	return published, nil
}

type unpublished struct {
	ID      int64
	News    bool
	Waiting bool
}

// lockUnpublished makes publishers take turns. A seal found complete stays so: it gains no messages.
func lockUnpublished(ctx context.Context, tx *sqlx.Tx) (seals []unpublished, err error) {
	if _, err := tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock(3, 0)`); err != nil {
		return nil, err
	}
	// The order steers the search to the index of open messages.
	err = tx.SelectContext(ctx, &seals, `
		SELECT id, cause IN ('period', 'retention') AS news, coalesce((
			SELECT true FROM outbox WHERE seal_id = seals.id AND acknowledged_at IS NULL AND lapsed_in IS NULL
			ORDER BY region, due_at, outbox.id LIMIT 1), false) AS waiting
		FROM seals WHERE published_in IS NULL`)
	return seals, err
}

func publishSeals(ctx context.Context, tx *sqlx.Tx, seals []unpublished, key ed25519.PrivateKey) (*Manifest, error) {
	var manifest Manifest
	if err := tx.GetContext(ctx, &manifest.Version, `SELECT coalesce(max(version), 0) + 1 FROM blocklist_versions`); err != nil {
		return nil, err
	}
	var ids pq.Int64Array
	for _, seal := range seals {
		ids = append(ids, seal.ID)
	}
	changes, err := applyChanges(ctx, tx, manifest.Version, ids)
	if err != nil {
		return nil, err
	}
	const markPublished = `UPDATE seals SET published_in = $2 WHERE id = ANY ($1)`
	// The end of a period, or a forced publication, is news even when the list is the same.
	// Retention needs a version whose changes no longer name the people it erased.
	if changes == 0 && !slices.ContainsFunc(seals, func(s unpublished) bool { return s.News || s.Waiting }) {
		_, err := tx.ExecContext(ctx, markPublished, ids, manifest.Version-1)
		return nil, err
	}
	if _, err := tx.ExecContext(ctx, markPublished, ids, manifest.Version); err != nil {
		return nil, err
	}
	// A version lost in a crash would give its number to another list.
	if _, err := tx.ExecContext(ctx, postgres.Durable); err != nil {
		return nil, err
	}
	if err := describe(ctx, tx, &manifest); err != nil {
		return nil, err
	}
	signed, err := sign(manifest, key)
	if err != nil {
		return nil, err
	}
	_, err = tx.ExecContext(ctx, `
		INSERT INTO blocklist_versions (version, published_at, manifest, signature, public_key) VALUES ($1, $2, $3, $4, $5)`,
		signed.Version, signed.PublishedAt, signed.text, signed.signature, []byte(signed.PublicKey))
	return &signed.Manifest, err
}

// applyChanges brings the entries in line with the outcomes, in one snapshot, and counts the codes
// that changed. An opposition is listed once any of its messages is acknowledged or its seal published.
// A code that is listed already stays so while its message is replaced or sent again.
func applyChanges(ctx context.Context, tx *sqlx.Tx, version int, seals pq.Int64Array) (changes int, err error) {
	// A seal may just have filled tables that the planner still takes for empty.
	if _, err := tx.ExecContext(ctx, `SET LOCAL enable_nestloop = off; SET LOCAL work_mem = '64MB'`); err != nil {
		return 0, err
	}
	err = tx.GetContext(ctx, &changes, `
		WITH codes AS (
			SELECT unnest(person_id || previous_ids) id, region, opposed_at, told.person_id IS NOT NULL AS is_told
			FROM outcomes LEFT JOIN (
				SELECT DISTINCT person_id FROM outbox WHERE lapsed_in IS NULL AND (acknowledged_at IS NOT NULL
					OR seal_id IN (SELECT id FROM seals WHERE published_in IS NOT NULL OR id = ANY ($2)))) told USING (person_id)
			WHERE opposed_at IS NOT NULL
		), changed AS (
			SELECT id, wanted.region, wanted.opposed_at, listed.added_in
			FROM (SELECT DISTINCT ON (id) * FROM codes ORDER BY id, opposed_at DESC, region) wanted
			FULL JOIN (SELECT * FROM blocklist_entries WHERE removed_in IS NULL) listed USING (id)
			WHERE (wanted.region, wanted.opposed_at) IS DISTINCT FROM (listed.region, listed.opposed_at) AND (is_told OR listed.id IS NOT NULL)
		), removed AS (
			UPDATE blocklist_entries e SET removed_in = $1 FROM changed WHERE (e.id, e.added_in) = (changed.id, changed.added_in)
		), added AS (
			INSERT INTO blocklist_entries (id, region, opposed_at, added_in)
			SELECT id, region, opposed_at, $1 FROM changed WHERE region IS NOT NULL
		)
		SELECT count(*) FROM changed`, version, seals)
	return changes, err
}

// describe fills in all that a manifest says of its version.
func describe(ctx context.Context, tx *sqlx.Tx, m *Manifest) error {
	c, err := render(ctx, tx, m.Version, discard)
	if err != nil {
		return err
	}
	m.Files, m.Entries, m.Added, m.Removed, m.Unacknowledged = c.files, c.entries, c.added, c.removed, []Debt{}
	if err := tx.SelectContext(ctx, &m.Unacknowledged, `
		SELECT region, count(*) messages FROM outbox JOIN seals ON seals.id = seal_id
		WHERE acknowledged_at IS NULL AND lapsed_in IS NULL AND published_in IS NOT NULL GROUP BY region ORDER BY region`); err != nil {
		return err
	}
	for i, debt := range m.Unacknowledged {
		m.Unacknowledged[i].Name = debt.Region.Name()
	}
	err = tx.GetContext(ctx, &m.PublishedAt, `SELECT clock_timestamp()`)
	m.PublishedAt = m.PublishedAt.In(rome.Zone)
	return err
}

// Unpublished counts the seals that no version covers yet.
func Unpublished(ctx context.Context, db *postgres.DB) (count int, err error) {
	err = db.GetContext(ctx, &count, `SELECT count(*) FROM seals WHERE published_in IS NULL`)
	return count, err
}
