package imports

import (
	"context"
	"strings"

	"github.com/jmoiron/sqlx"
)

// checkRepeats leaves one of the rows that share a key and agree, and none of those that differ.
func (j *job) checkRepeats(ctx context.Context, tx *sqlx.Tx) (err error) {
	key := j.key()
	var repeated int64
	if !j.ascending {
		repeated, err = Affected(ctx, tx, `INSERT INTO repeated SELECT `+key+` FROM staged GROUP BY `+key+` HAVING count(*) > 1`)
	}
	if err == nil {
		_, err = tx.ExecContext(ctx, `ANALYZE repeated`)
	}
	if err == nil && j.kind.Combine != nil {
		j.summary.Note, err = j.kind.Combine(ctx, tx)
	}
	if err != nil || repeated == 0 && j.summary.Skipped == 0 {
		return err
	}
	_, err = tx.ExecContext(ctx, `CREATE TEMPORARY TABLE repeats ON COMMIT DROP AS
		SELECT `+key+`, line, faulty, to_jsonb(s) - 'line' AS content FROM staged s JOIN repeated USING (`+key+`)`)
	if err != nil {
		return err
	}
	// Each row names the first line of its key, or the first that differs from that one.
	_, err = tx.ExecContext(ctx, `
		WITH compared AS (
			SELECT *, min(line) OVER same AS first, content <> first_value(content) OVER same AS differs
			FROM repeats WINDOW same AS (PARTITION BY `+key+` ORDER BY line)
		), paired AS (
			SELECT line, faulty,
			       CASE WHEN differs THEN first ELSE min(line) FILTER (WHERE differs) OVER (PARTITION BY first) END AS other
			FROM compared
		)
		INSERT INTO faults SELECT line, $1::text, format('line %s has the same %s with different values', other, $1::text)
		FROM paired WHERE other IS NOT NULL AND NOT faulty`, strings.Join(j.kind.Key, " and "))
	if err != nil {
		return err
	}
	if err := j.setAside(ctx, tx); err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `DELETE FROM staged WHERE line IN (SELECT line FROM repeats EXCEPT SELECT min(line) FROM repeats GROUP BY `+key+`)`)
	if err != nil {
		return err
	}
	// What is neither staged, set aside nor stored already was a repeat, or was combined with another row.
	return tx.GetContext(ctx, &j.summary.Repeated, `SELECT $1 - (SELECT count(*) FROM staged) - (SELECT count(*) FROM skipped)`,
		j.summary.Rows-j.summary.Added-j.summary.sifted)
}
