package people

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
)

// findChanges keeps the stored value of each column that the file lacks. While a hash is kept, so
// is the id of its key.
const findChanges = `
	CREATE TEMPORARY TABLE changes ON COMMIT DROP AS
	SELECT id, s.region, s.assisted, new.*, p.id IS NULL AS is_new, s.id IS NULL AS is_missing,
	       (SELECT stored FROM people stored WHERE stored.id = p.id) AS was -- Fetched again for the few, not carried for all.
	FROM staged s %s JOIN people p USING (id), LATERAL (SELECT
		CASE WHEN $2 THEN s.card_hash ELSE p.card_hash END AS card_hash,
		CASE WHEN $3 THEN s.stp_hash ELSE p.stp_hash END AS stp_hash,
		CASE WHEN NOT $2 AND p.card_hash IS NOT NULL OR NOT $3 AND p.stp_hash IS NOT NULL THEN p.key_id ELSE $1 END AS key_id,
		CASE WHEN $4 THEN s.birth_date ELSE p.birth_date END AS birth_date,
		CASE WHEN $5 THEN s.reactivated_on ELSE p.reactivated_on END AS reactivated_on,
		CASE WHEN $6 THEN s.died_on ELSE p.died_on END AS died_on
	) new
	WHERE s.id IS NULL AND p.assisted
	   OR s.id IS NOT NULL AND (s.region, s.assisted, new.card_hash, new.stp_hash, new.key_id, new.birth_date, new.reactivated_on, new.died_on)
	      IS DISTINCT FROM (p.region, p.assisted, p.card_hash, p.stp_hash, p.key_id, p.birth_date, p.reactivated_on, p.died_on)
	   OR s.previous IS NOT NULL AND s.id IN (SELECT person_id FROM renamed)`

const findMissingAmongUnsure = `
	INSERT INTO changes (id, is_missing, was)
	SELECT id, true, person FROM unsure, LATERAL (SELECT id, p AS person FROM people p WHERE assisted AND id > after AND id <= through OFFSET 0) stored
	WHERE NOT EXISTS (SELECT FROM staged WHERE id = stored.id)`

const setMissingApart = `
	CREATE TEMPORARY TABLE missing ON COMMIT DROP AS
	SELECT id, (was).region FROM changes c
	WHERE is_missing AND NOT EXISTS (SELECT FROM skipped s LEFT JOIN previous_ids ON old_id = s.id WHERE coalesce(person_id, s.id) = c.id);
	DELETE FROM changes WHERE is_missing;
	ANALYZE changes, missing`

// compare makes the temporary tables "changes" and "missing".
func (t *Table) compare(ctx context.Context, tx *sqlx.Tx, file imports.File) error {
	join := "LEFT"
	if file.Replace && !file.Sifted {
		join = "FULL"
	}
	_, err := tx.ExecContext(ctx, fmt.Sprintf(findChanges, join), t.keys.Current().ID, file.Has("card_number"), file.Has("stp_issued"),
		file.Has("birth_date"), file.Has("reactivated_on"), file.Has("died_on"))
	if err != nil {
		return err
	}
	if file.Replace && file.Sifted {
		if _, err := tx.ExecContext(ctx, findMissingAmongUnsure); err != nil {
			return err
		}
	}
	_, err = tx.ExecContext(ctx, `ANALYZE changes;`+setMissingApart)
	return err
}
