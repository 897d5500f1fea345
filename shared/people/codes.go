package people

import (
	"context"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
)

// Linking two codes makes one person's decision count for both, so whatever is in doubt is refused.

// followChains follows each earlier code in the file through the file's links and the stored ones.
//   - claims: the file's links, from an earlier code to the row that lists it.
//   - fresh: those of them that are not stored yet, or that the file gives both ways.
//   - ends: for each fresh one, the codes it leads to in the end. A sound chain has one end.
//
// A stored link that the file turns round is not followed: that person has their old code back.
const followChains = `
	DROP TABLE IF EXISTS pg_temp.claims, pg_temp.fresh, pg_temp.ends;
	CREATE TEMPORARY TABLE claims ON COMMIT DROP AS
		SELECT line, unnest(string_to_array(previous, ' ')) AS old_id, id AS person_id FROM staged WHERE previous IS NOT NULL;
	CREATE TEMPORARY TABLE fresh ON COMMIT DROP AS
		SELECT old_id, person_id FROM claims EXCEPT SELECT old_id, person_id FROM previous_ids
		UNION SELECT old_id, person_id FROM claims INTERSECT SELECT person_id, old_id FROM claims;
	CREATE INDEX ON fresh (old_id);
	ANALYZE claims, fresh;

	CREATE TEMPORARY TABLE ends ON COMMIT DROP AS
	WITH RECURSIVE reached (old_id, code, is_end) AS (
		SELECT old_id, old_id, false FROM fresh
		UNION
		SELECT r.old_id, coalesce(next.person_id, r.code), next.person_id IS NULL
		FROM reached r LEFT JOIN LATERAL (
			SELECT person_id FROM fresh WHERE old_id = r.code
			UNION ALL
			SELECT person_id FROM previous_ids p
			WHERE old_id = r.code AND NOT EXISTS (SELECT FROM fresh WHERE old_id = p.person_id AND person_id = p.old_id)
			OFFSET 0 -- A look-up for each code: the planner cannot guess the size of a recursion.
		) next ON true
		WHERE NOT r.is_end
	)
	SELECT old_id, count(*) FILTER (WHERE is_end) AS number, min(code) FILTER (WHERE is_end) AS person_id
	FROM reached GROUP BY old_id;
	ANALYZE ends`

var codeChecks = []imports.Check{
	{Column: "previous_ids", Query: `
		SELECT unnest(ARRAY[c.line, s.line]),
		       format('line %s lists as an earlier code the id of line %s, who is still assisted: remove one, or mark line %2$s as not assisted', c.line, s.line)
		FROM claims c JOIN staged s ON s.id = c.old_id WHERE s.assisted`},

	{Column: "id", Query: `
		SELECT line, 'an earlier import replaced this code with a newer one: use that, or list it in previous_ids if this one is current again; if they are two people, run ` + "`portal people unlink`" + `'
		FROM staged s JOIN previous_ids p ON p.old_id = s.id
		WHERE s.assisted AND p.person_id <> ALL (string_to_array(coalesce(s.previous, ''), ' '))`},

	{Column: "previous_ids", Query: `
		WITH rivals AS (
			SELECT line, number, min(line) OVER same AS first, max(line) OVER same AS last
			FROM claims JOIN ends USING (old_id) WHERE number <> 1 WINDOW same AS (PARTITION BY old_id)
		)
		SELECT line, CASE
			WHEN number = 0 THEN 'the earlier codes form a circle, so none of them is the current one'
			WHEN first < last THEN format('line %s gives the same earlier code to another person', CASE line WHEN first THEN last ELSE first END)
			ELSE 'an earlier code already belongs to another person: if they are the same, list their latest code too'
		END FROM rivals`},
}

// linkCodes stores the file's links, each pointing straight at the current code. It leaves the new
// ones in the temporary table "renamed".
func linkCodes(ctx context.Context, tx *sqlx.Tx) error {
	_, err := tx.ExecContext(ctx, `
		CREATE TEMPORARY TABLE renamed ON COMMIT DROP AS
		SELECT old_id, person_id FROM ends EXCEPT SELECT old_id, person_id FROM previous_ids;
		ANALYZE renamed;

		DELETE FROM previous_ids WHERE old_id IN (SELECT person_id FROM renamed);
		UPDATE previous_ids p SET person_id = r.person_id, via = coalesce(via, p.person_id) FROM renamed r WHERE p.person_id = r.old_id;
		INSERT INTO previous_ids (old_id, person_id, via)
		SELECT old_id, person_id, (SELECT min(person_id) FROM fresh f WHERE f.old_id = r.old_id AND f.person_id <> r.person_id)
		FROM renamed r ORDER BY old_id
		ON CONFLICT (old_id) DO UPDATE SET person_id = excluded.person_id`)
	return err
}

// handOver ends the records under replaced codes, and passes on the dates that the file has no column for.
// A death passes only to a new record: someone who is stored as alive must not die of a wrong link.
func handOver(ctx context.Context, tx *sqlx.Tx, file imports.File) error {
	_, err := tx.ExecContext(ctx, `
		UPDATE people p SET
			birth_date     = coalesce(p.birth_date, CASE WHEN NOT $1 THEN old.birth_date END),
			reactivated_on = coalesce(p.reactivated_on, CASE WHEN NOT $2 THEN old.reactivated_on END),
			died_on        = coalesce(p.died_on, CASE WHEN NOT $3 AND p.id IN (SELECT id FROM changes WHERE is_new) THEN old.died_on END)
		FROM (
			SELECT r.person_id, max(birth_date) AS birth_date, max(reactivated_on) AS reactivated_on, max(died_on) AS died_on
			FROM renamed r JOIN people ON id = r.old_id GROUP BY r.person_id
		) old WHERE p.id = old.person_id`, file.Has("birth_date"), file.Has("reactivated_on"), file.Has("died_on"))
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `UPDATE people SET assisted = false WHERE assisted AND id IN (SELECT old_id FROM renamed)`)
	return err
}
