-- +goose Up

-- A revocation takes one from the region of the opposition before it, which is found without
-- reading the rest of the history. A range, not "=": the planner then cannot walk the primary key instead.
CREATE OR REPLACE VIEW decision_effects AS
SELECT seq, person_id, decided_at, region, via, value,
       CASE WHEN confirms THEN 0 WHEN value = 'opposed' THEN 1 ELSE -1 END AS change,
       coalesce(CASE value WHEN 'revoked' THEN (
           SELECT region FROM decisions earlier
           WHERE earlier.person_id >= d.person_id AND (earlier.person_id, earlier.seq) < (d.person_id, d.seq) AND NOT earlier.confirms
           ORDER BY earlier.person_id DESC, earlier.seq DESC LIMIT 1
       ) END, region) AS changed_region
FROM decisions d;
