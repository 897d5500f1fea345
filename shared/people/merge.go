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
