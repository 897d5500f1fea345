package reconcile

// views opens every query. PostgreSQL computes only those that the query uses.
const views = `WITH
	codes AS (SELECT unnest(person_id || previous_ids) code, * FROM outcomes),
	opposed AS (SELECT * FROM outcomes WHERE opposed_at IS NOT NULL),
	messages AS (SELECT * FROM outbox WHERE lapsed_in IS NULL),
	listed AS (SELECT * FROM blocklist_entries WHERE removed_in IS NULL),
	-- The last decision under each code in a sealed window. One made on a joined history supersedes those before it.
	last AS (
		SELECT DISTINCT ON (d.person_id) d.person_id code, coalesce(codes.person_id, d.person_id) person_id, seq, value, d.region,
			superseded_codes(seq, joined_ids) joined_ids
		FROM decisions d JOIN windows w ON w.id = window_id AND seal_id IS NOT NULL LEFT JOIN codes ON code = d.person_id
		ORDER BY d.person_id, seq DESC),
	superseded AS (
		SELECT person_id, code, max(seq) seq FROM (SELECT person_id, unnest(string_to_array(joined_ids, ' ')) code, seq FROM last) joined GROUP BY 1, 2),
	sealed AS (
		SELECT person_id, max(last.seq) seq, bool_or(value = 'opposed' AND last.seq > coalesce(superseded.seq, 0)) opposes, max(region) region
		FROM last LEFT JOIN superseded USING (person_id, code) GROUP BY person_id),
	-- Those whose outcome may be waiting for the last of several windows to end.
	overlapping AS (
		SELECT coalesce(codes.person_id, w.person_id) person_id FROM windows w LEFT JOIN codes ON code = w.person_id
		WHERE kind <> 'period' AND (seal_id IS NULL
			OR closes_at > (SELECT min(opens_at) FROM windows WHERE kind = 'period' AND seal_id IS NULL)))
`

const totalsQuery = `SELECT
	(SELECT count(*) FROM opposed) oppositions,
	(SELECT count(*) FROM opposed WHERE (person_id, region) IN (SELECT person_id, region FROM messages WHERE acknowledged_at IS NOT NULL)) acknowledged,
	(SELECT count(*) FROM opposed JOIN listed ON id = person_id) listed,
	(SELECT coalesce(max(version), 0) FROM blocklist_versions) AS version`

// Each comparison selects one line of text for each case.
var comparisons = []struct{ what, cases string }{
	{"periods that have ended and are not sealed", `
		SELECT 'period ' || name FROM windows WHERE kind = 'period' AND seal_id IS NULL AND closes_at <= clock_timestamp()`},

	{"sealed outcomes that differ from the register", `
		SELECT format('region %s, decision %s', coalesce(o.region, s.region), coalesce(seq, decision_seq))
		FROM sealed s FULL JOIN outcomes o USING (person_id)
		WHERE (seq, opposes) IS DISTINCT FROM (decision_seq, opposed_at IS NOT NULL)
		AND NOT EXISTS (SELECT FROM overlapping v WHERE v.person_id = coalesce(s.person_id, o.person_id))`},

	{"oppositions with no message for their region", `
		SELECT format('region %s, decision %s', region, decision_seq) FROM opposed o
		WHERE NOT EXISTS (SELECT FROM messages m WHERE (m.person_id, m.region) = (o.person_id, o.region))`},

	{"messages with no opposition", `
		SELECT format('region %s, message %s', region, message_id) FROM messages m
		WHERE NOT EXISTS (SELECT FROM opposed o WHERE o.person_id = m.person_id)`},

	{"messages not acknowledged", `
		SELECT format('region %s, message %s: ', region, message_id) || concat_ws(': ',
			CASE WHEN due_at IS NULL THEN 'parked' ELSE 'waiting' END, error_cause, nullif(error_code, ''), nullif(error_description, ''))
		FROM messages WHERE acknowledged_at IS NULL`},

	{"codes of opposed people that the block list lacks, or holds with other details", `
		SELECT format('region %s, decision %s', region, decision_seq) FROM codes c WHERE opposed_at IS NOT NULL
		AND NOT EXISTS (SELECT FROM listed l WHERE (id, l.region, l.opposed_at) = (code, c.region, c.opposed_at))`},

	{"entries of the block list with no opposition", `
		SELECT format('region %s, added in version %s', region, added_in) FROM listed
		WHERE NOT EXISTS (SELECT FROM codes WHERE code = id AND codes.opposed_at IS NOT NULL)
		AND (id, added_in) NOT IN (SELECT * FROM forgotten_entries)`},
}
