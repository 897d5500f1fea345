package people

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
)

const storedColumns = `id, region, assisted, card_hash, stp_hash, birth_date, reactivated_on, died_on, key_id`

// firstLoad sends people who have no earlier codes straight into the empty table.
func (t *Table) firstLoad() *imports.Shortcut {
	var keyID any = t.keys.Current().ID
	return &imports.Shortcut{
		Open:  `SELECT NOT EXISTS (SELECT FROM people)`,
		Table: `people (` + storedColumns + `)`,
		Row: func(staged []any) []any {
			last := len(staged) - 1 // The earlier codes.
			if staged[last] != nil {
				return nil
			}
			return append(staged[:last], keyID)
		},
		Census: census + `people`,
		Clashes: `SELECT EXISTS (SELECT FROM staged s WHERE (
			SELECT bool_or(p.id = s.id OR p.assisted) FROM people p WHERE p.id = ANY (string_to_array(s.previous, ' ') || s.id)))`,
	}
}

// merge writes only the rows that differ. It blocks no reader, so the portal serves on.
func (t *Table) merge(ctx context.Context, tx *sqlx.Tx, file imports.File) (counts imports.Counts, err error) {
	if err := linkCodes(ctx, tx); err != nil {
		return counts, fmt.Errorf("link earlier codes: %w", err)
	}
	if err := t.compare(ctx, tx, file); err != nil {
		return counts, fmt.Errorf("compare with the stored people: %w", err)
	}
	if err := file.Weigh(ctx, tx, risks); err != nil {
		return counts, err
	}
	counts, err = update(ctx, tx, file)
	if err != nil {
		return counts, fmt.Errorf("store people: %w", err)
	}
	if _, err := tx.ExecContext(ctx, `INSERT INTO imports DEFAULT VALUES`); err != nil {
		return counts, fmt.Errorf("tell the worker: %w", err)
	}
	return counts, nil
}

// findChanges keeps the stored value of each column that the file lacks. While a hash is kept, so
// is the id of its key.
const findChanges = `
	CREATE TEMPORARY TABLE changes ON COMMIT DROP AS
	SELECT s.id, s.region, s.assisted, new.*, p.id IS NULL AS is_new, p AS was
	FROM staged s LEFT JOIN people p USING (id), LATERAL (SELECT
		CASE WHEN $2 THEN s.card_hash ELSE p.card_hash END AS card_hash,
		CASE WHEN $3 THEN s.stp_hash ELSE p.stp_hash END AS stp_hash,
		CASE WHEN NOT $2 AND p.card_hash IS NOT NULL OR NOT $3 AND p.stp_hash IS NOT NULL THEN p.key_id ELSE $1 END AS key_id,
		CASE WHEN $4 THEN s.birth_date ELSE p.birth_date END AS birth_date,
		CASE WHEN $5 THEN s.reactivated_on ELSE p.reactivated_on END AS reactivated_on,
		CASE WHEN $6 THEN s.died_on ELSE p.died_on END AS died_on
	) new
	WHERE (s.region, s.assisted, new.card_hash, new.stp_hash, new.key_id, new.birth_date, new.reactivated_on, new.died_on)
	      IS DISTINCT FROM (p.region, p.assisted, p.card_hash, p.stp_hash, p.key_id, p.birth_date, p.reactivated_on, p.died_on)
	   OR s.previous IS NOT NULL AND s.id IN (SELECT person_id FROM renamed)`

const findMissing = `
	CREATE TEMPORARY TABLE missing ON COMMIT DROP AS
	SELECT id, region FROM people p
	WHERE $1 AND assisted
	  AND NOT EXISTS (SELECT FROM staged WHERE id = p.id)
	  AND NOT EXISTS (SELECT FROM skipped s LEFT JOIN previous_ids ON old_id = s.id WHERE coalesce(person_id, s.id) = p.id)`

func (t *Table) compare(ctx context.Context, tx *sqlx.Tx, file imports.File) error {
	_, err := tx.ExecContext(ctx, findChanges, t.keys.Current().ID, file.Has("card_number"), file.Has("stp_issued"),
		file.Has("birth_date"), file.Has("reactivated_on"), file.Has("died_on"))
	if err != nil {
		return err
	}
	if _, err := tx.ExecContext(ctx, findMissing, file.Replace); err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `ANALYZE changes, missing`)
	return err
}

func update(ctx context.Context, tx *sqlx.Tx, file imports.File) (counts imports.Counts, err error) {
	counts.Changed, err = imports.Affected(ctx, tx, `
		UPDATE people p SET (region, assisted, card_hash, stp_hash, key_id, birth_date, reactivated_on, died_on) =
			(c.region, c.assisted, c.card_hash, c.stp_hash, c.key_id, c.birth_date, c.reactivated_on, c.died_on)
		FROM changes c WHERE p.id = c.id AND NOT c.is_new`)
	if err != nil {
		return counts, err
	}
	counts.Added, err = imports.Affected(ctx, tx, `INSERT INTO people (`+storedColumns+`)
		SELECT `+storedColumns+` FROM changes WHERE is_new ORDER BY id`)
	if err != nil {
		return counts, err
	}
	if err := handOver(ctx, tx, file); err != nil {
		return counts, err
	}
	counts.Retired, err = imports.Affected(ctx, tx, `UPDATE people SET assisted = false WHERE assisted AND id IN (SELECT id FROM missing)`)
	return counts, err
}
