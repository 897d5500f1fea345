-- +goose Up

-- The person's other codes when they decided, with spaces between. A decision supersedes earlier ones
-- under those codes and no others, so a link made later cannot end an opposition.
ALTER TABLE decisions ADD COLUMN joined_ids text COLLATE "C";
CREATE INDEX ON decisions (person_id) WHERE joined_ids IS NOT NULL;

-- Whether a parent or guardian repeated a standing opposition, so that only a counter can revoke it.
ALTER TABLE decisions ADD COLUMN confirms boolean NOT NULL DEFAULT false;

-- The code that an earlier one first led to, where that is not person_id. Undoing one link keeps the others.
ALTER TABLE previous_ids ADD COLUMN via text COLLATE "C";
-- Whether the link was left standing when its person was parted from another.
ALTER TABLE previous_ids ADD COLUMN kept boolean NOT NULL DEFAULT false;

-- What is left of a decision's joined_ids once some proved to be another person's. If the wrong link
-- comes back, the decision does not end that person's opposition again.
CREATE TABLE parted_decisions (seq bigint PRIMARY KEY, joined_ids text COLLATE "C" NOT NULL);

-- The other codes whose earlier decisions a decision supersedes. STRICT spares those who have only one code.
CREATE FUNCTION superseded_codes(decision bigint, joined text) RETURNS text LANGUAGE sql STABLE STRICT
RETURN coalesce((SELECT joined_ids FROM parted_decisions WHERE seq = decision), joined);

-- From here on, previous_ids also holds what a live registry has said of the people who decided.
INSERT INTO previous_ids (old_id, person_id)
SELECT old_id, person_id FROM outcomes o, unnest(previous_ids) old_id
WHERE NOT EXISTS (SELECT FROM previous_ids p WHERE p.old_id = o.person_id OR p.person_id = ANY (o.previous_ids))
  AND NOT EXISTS (SELECT FROM outcomes other WHERE other.previous_ids <> '{}' AND other.person_id = old_id)
ON CONFLICT DO NOTHING;

-- Under one code, decisions alternate and begin with an opposition. The first that does not was made
-- on a joined history, and so was every later one.
WITH codes AS (
    SELECT old_id AS code, person_id FROM previous_ids UNION SELECT person_id, person_id FROM previous_ids
), turns AS (
    SELECT seq, code, codes.person_id, value = lag(value, 1, 'revoked') OVER (PARTITION BY code ORDER BY seq) AS continues
    FROM decisions d JOIN codes ON code = d.person_id
), joined AS (
    SELECT *, bool_or(continues) OVER (PARTITION BY person_id ORDER BY seq) AS is_joined FROM turns
), others AS (
    SELECT seq, string_agg(codes.code, ' ' ORDER BY codes.code) AS ids
    FROM joined JOIN codes USING (person_id) WHERE is_joined AND codes.code <> joined.code GROUP BY seq
)
UPDATE decisions d SET joined_ids = ids FROM others WHERE others.seq = d.seq;

-- The last decision under each code, less those that a later one superseded.
-- +goose StatementBegin
CREATE FUNCTION last_words(codes text[]) RETURNS SETOF decisions LANGUAGE sql STABLE AS $$
    WITH last AS (
        SELECT d.* FROM unnest(codes) code, LATERAL (
            -- BETWEEN, not "=": the planner then cannot walk the primary key instead.
            SELECT * FROM decisions WHERE person_id BETWEEN code AND code ORDER BY person_id DESC, seq DESC LIMIT 1
        ) d
    )
    SELECT * FROM last d WHERE NOT EXISTS (
        SELECT FROM last later WHERE later.seq > d.seq
            AND d.person_id = ANY (string_to_array(superseded_codes(later.seq, later.joined_ids), ' ')))
$$;
-- +goose StatementEnd

-- Where the last words disagree, the opposition stands.
-- +goose StatementBegin
CREATE FUNCTION standing_decision(codes text[]) RETURNS SETOF decisions LANGUAGE sql STABLE AS $$
    SELECT * FROM last_words(codes) ORDER BY value = 'opposed' DESC, seq DESC LIMIT 1
$$;
-- +goose StatementEnd

-- People whose codes hold both an opposition and a revocation that was never shown it: perhaps two people.
CREATE VIEW disputed_joins AS
SELECT linked.person_id, words.*
FROM (
    SELECT person_id, array_agg(old_id) AS old_ids FROM previous_ids
    WHERE person_id IN (SELECT p.person_id FROM previous_ids p JOIN decisions d ON d.person_id = p.old_id) GROUP BY person_id
) linked, LATERAL (
    SELECT string_agg(person_id, ' ' ORDER BY person_id) FILTER (WHERE value = 'opposed') AS opposed,
           string_agg(person_id, ' ' ORDER BY person_id) FILTER (WHERE value = 'revoked') AS revoked
    FROM last_words(linked.person_id || old_ids)
) words
WHERE opposed IS NOT NULL AND revoked IS NOT NULL;

-- People whom the worker's next pass must look at. It has no key, so that adding one never waits for a seal.
CREATE TABLE revisits (person_id text COLLATE "C" NOT NULL);
INSERT INTO revisits SELECT person_id FROM disputed_joins;

-- People whom a seal passed over, as the live registry's record of them was outside the contract.
CREATE TABLE unreadable_records (
    person_id text COLLATE "C" PRIMARY KEY,
    problem   text NOT NULL,
    since     timestamptz NOT NULL DEFAULT clock_timestamp()
);

ALTER TABLE windows DROP CONSTRAINT windows_kind_check,
    ADD CONSTRAINT windows_kind_check CHECK (kind IN ('period', 'new_adult', 'reactivated', 'granted'));
CREATE INDEX ON windows (person_id) WHERE kind = 'granted' AND seal_id IS NULL;
CREATE INDEX ON windows (closes_at) WHERE seal_id IS NOT NULL;

-- The only way into the register. In PL/pgSQL each statement takes a new snapshot, so what is read
-- after a lock is what its last holder committed.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION record_decision(
    codes text[], -- The code that the person gave, then their others.
    wanted text, seen text, new_receipt text,
    actor text, acting_as text, path text, office text, counter_operator text, by_delegation boolean,
    person_region text, notice text,
    -- The window to decide in: a period's id, or a personal window. All null when none is open.
    period_id bigint, window_kind text, opens timestamptz, closes timestamptz,
    OUT result text, OUT standing_receipt text
) LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    standing text;
    instant timestamptz;
    chosen bigint;
    seal bigint;
    confirming boolean := false;
BEGIN
    -- One order, whichever code was given: no deadlock.
    PERFORM pg_advisory_xact_lock(1, hashtext(code)) FROM unnest(codes) code ORDER BY code;
    IF EXISTS (SELECT FROM decisions WHERE person_id = ANY (codes)) THEN -- Far cheaper, and most people decide once.
        SELECT value, receipt INTO standing, standing_receipt FROM standing_decision(codes);
    END IF;

    -- The one repeat that is recorded: it protects the opposition, or for longer. See File.Confirmable.
    IF standing = 'opposed' AND wanted = 'opposed' AND acting_as IN ('GEN', 'TUT') AND window_kind IS NOT NULL THEN
        confirming := NOT EXISTS (SELECT FROM last_words(codes) WHERE value = 'opposed' AND actor_role IN (acting_as, 'TUT'));
    END IF;

    result := CASE
        WHEN confirming THEN NULL
        WHEN standing = wanted THEN 'repeated'
        WHEN window_kind IS NULL THEN 'closed'
        WHEN coalesce(standing_receipt, '') <> seen THEN 'stale'
        WHEN standing IS NULL AND wanted = 'revoked' THEN 'nothing_to_revoke'
    END;
    IF result IS NOT NULL THEN
        RETURN;
    END IF;

    PERFORM pg_advisory_xact_lock_shared(window_lock(period_id, closes));
    IF period_id IS NULL THEN
        SELECT id, seal_id INTO chosen, seal
        FROM windows WHERE person_id = ANY (codes) AND kind = window_kind AND opens_at = opens;
    ELSE
        SELECT id, seal_id, opens_at, closes_at INTO STRICT chosen, seal, opens, closes FROM windows WHERE id = period_id;
    END IF;
    instant := clock_timestamp();
    IF seal IS NOT NULL OR instant < opens OR instant >= closes THEN
        result := 'closed';
        RETURN;
    END IF;

    IF chosen IS NULL THEN
        -- A seal may be storing this same window, to carry an earlier decision into it.
        INSERT INTO windows (kind, person_id, opens_at, closes_at) VALUES (window_kind, codes[1], opens, closes)
        ON CONFLICT (person_id, kind, opens_at) DO UPDATE SET kind = excluded.kind RETURNING id INTO chosen;
    END IF;
    INSERT INTO decisions (person_id, joined_ids, value, decided_at, actor_id, actor_role, via, office_code, operator_id,
                           delegated, region, window_id, notice_version, receipt, confirms)
    VALUES (codes[1], nullif(array_to_string(codes[2:], ' '), ''), wanted, instant, actor, acting_as, path, office, counter_operator,
            by_delegation, person_region, chosen, notice, new_receipt, confirming);

    -- A receipt promises a durable commit, whatever the server's default.
    IF current_setting('synchronous_commit') = 'off' THEN
        PERFORM set_config('synchronous_commit', 'on', true);
    END IF;
    result := 'recorded';
    standing_receipt := new_receipt;
END $$;
-- +goose StatementEnd

-- Stores a live registry's links for the people who have decided, and returns whether any was new.
-- Each record is a current code and the earlier ones, with spaces between.
-- +goose StatementBegin
CREATE FUNCTION remember_codes(records text[]) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    codes text[];
    head text;
    absorbed text[];
    learnt boolean := false;
BEGIN
    FOR codes IN SELECT string_to_array(unnest(records), ' ') LOOP
        CONTINUE WHEN NOT EXISTS (SELECT FROM decisions WHERE person_id = ANY (codes))
            AND NOT EXISTS (SELECT FROM previous_ids WHERE old_id = ANY (codes) OR person_id = ANY (codes));
        LOCK previous_ids IN SHARE ROW EXCLUSIVE MODE; -- Writers take turns; readers go on.
        head := coalesce((SELECT person_id FROM previous_ids WHERE old_id = codes[1]), codes[1]);
        absorbed := array_remove(ARRAY(
            SELECT DISTINCT coalesce(person_id, code) FROM unnest(codes) code LEFT JOIN previous_ids ON old_id = code), head);
        UPDATE previous_ids SET person_id = head, via = coalesce(via, person_id) WHERE person_id = ANY (absorbed);
        INSERT INTO previous_ids (old_id, person_id) SELECT unnest(absorbed), head;
        INSERT INTO revisits VALUES (head);
        learnt := true;
    END LOOP;
    RETURN learnt;
END $$;
-- +goose StatementEnd

-- Parts one person into two. Each list is a current code, then the earlier ones. The caller holds the
-- sealers' mutex and has locked previous_ids. An outcome is only divided here: the worker's next pass
-- works each half out anew.
-- +goose StatementBegin
CREATE FUNCTION part_codes(leaving text[], staying text[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    seal bigint;
    joined outcomes;
    side text[];
    others text[];
    last decisions;
BEGIN
    DELETE FROM previous_ids WHERE old_id IN (leaving[1], staying[1]);
    FOR side, others IN VALUES (leaving, staying), (staying, leaving) LOOP
        UPDATE previous_ids SET person_id = side[1], via = CASE WHEN via = ANY (side[2:]) THEN via END, kept = true WHERE old_id = ANY (side);
        INSERT INTO parted_decisions
        SELECT seq, array_to_string(ARRAY(
            SELECT code FROM string_to_table(superseded_codes(seq, joined_ids), ' ') code WHERE code <> ALL (others)), ' ')
        FROM decisions WHERE person_id = ANY (side) AND joined_ids IS NOT NULL
        ON CONFLICT (seq) DO UPDATE SET joined_ids = excluded.joined_ids;
        -- A seal looks only at a window's owner, so whoever decided in the other's window needs it too.
        INSERT INTO windows (kind, person_id, opens_at, closes_at)
        SELECT kind, side[1], opens_at, closes_at FROM windows
        WHERE person_id = ANY (others) AND seal_id IS NULL AND id IN (SELECT window_id FROM decisions WHERE person_id = ANY (side))
        ON CONFLICT (person_id, kind, opens_at) DO NOTHING;
    END LOOP;
    -- The link had ended this record's cover.
    UPDATE people SET assisted = true WHERE id = leaving[1] AND died_on IS NULL;
    -- A record that was new with the link took over the other's death.
    UPDATE people SET died_on = NULL WHERE id = ANY (staying) AND died_on IN (SELECT died_on FROM people WHERE id = ANY (leaving));
    INSERT INTO revisits VALUES (leaving[1]), (staying[1]);

    FOR joined IN
        DELETE FROM outcomes WHERE person_id = ANY (leaving || staying)
        AND (person_id || previous_ids) && leaving COLLATE "C" AND (person_id || previous_ids) && staying COLLATE "C" RETURNING *
    LOOP
        INSERT INTO seals (cause) VALUES ('registry') RETURNING id INTO seal; -- It asks for a new block list.
        FOR side IN
            SELECT ARRAY(SELECT code FROM unnest(codes) code WHERE code = ANY (joined.person_id || joined.previous_ids))
            FROM (VALUES (leaving), (staying)) sides (codes)
        LOOP
            UPDATE outbox SET person_id = side[1] WHERE person_id = ANY (leaving || staying) AND patient_id = ANY (side);
            SELECT * INTO last FROM decisions WHERE person_id = ANY (side) AND seq <= joined.decision_seq ORDER BY seq + 0 DESC LIMIT 1;
            IF FOUND THEN
                INSERT INTO outcomes VALUES (side[1], side[2:], last.seq, joined.opposed_at, last.region);
            ELSE
                UPDATE outbox SET lapsed_in = seal WHERE person_id = side[1] AND patient_id = ANY (side) AND lapsed_in IS NULL;
            END IF;
        END LOOP;
    END LOOP;
END $$;
-- +goose StatementEnd

-- What was kept only because a person had decided goes with their decisions.
-- +goose StatementBegin
CREATE FUNCTION forget_traces() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    heads text[] := ARRAY(SELECT coalesce(p.person_id, erased.person_id) FROM erased LEFT JOIN previous_ids p ON old_id = erased.person_id);
BEGIN
    DELETE FROM unreadable_records WHERE person_id = ANY (heads || ARRAY(SELECT person_id FROM erased));
    DELETE FROM parted_decisions WHERE seq IN (SELECT seq FROM erased);
    DELETE FROM previous_ids p WHERE person_id = ANY (heads) AND NOT EXISTS (SELECT FROM people WHERE id = p.person_id);
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER forget_traces AFTER DELETE ON decisions REFERENCING OLD TABLE AS erased FOR EACH STATEMENT EXECUTE FUNCTION forget_traces();

REVOKE ALL ON FUNCTION remember_codes, part_codes FROM PUBLIC;

-- Decisions made on a joined history need not alternate under their own code, even once it is parted.
-- +goose StatementBegin
CREATE OR REPLACE FUNCTION find_recoded() RETURNS void LANGUAGE sql SET enable_seqscan = on AS $$
    DELETE FROM recoded;
    WITH links AS (
        SELECT old_id AS code, person_id FROM previous_ids WHERE old_id IN (SELECT person_id FROM decisions)
    )
    INSERT INTO recoded SELECT * FROM links UNION ALL SELECT person_id, person_id FROM links ON CONFLICT DO NOTHING;
    INSERT INTO recoded SELECT person_id, person_id FROM decisions WHERE joined_ids IS NOT NULL ON CONFLICT DO NOTHING;
$$;
-- +goose StatementEnd

-- A confirmation changes no count, so a revocation takes one from the region of the opposition confirmed.
CREATE OR REPLACE VIEW decision_effects AS
SELECT seq, person_id, decided_at, region, via, value,
       CASE WHEN confirms THEN 0 WHEN value = 'opposed' THEN 1 ELSE -1 END AS change,
       coalesce(CASE value WHEN 'revoked' THEN (
           SELECT region FROM decisions earlier
           WHERE earlier.person_id = d.person_id AND earlier.seq < d.seq AND NOT earlier.confirms ORDER BY earlier.seq + 0 DESC LIMIT 1
       ) END, region) AS changed_region
FROM decisions d;

CREATE OR REPLACE VIEW standing_oppositions AS
SELECT region, sum(total)::bigint AS total FROM (
    SELECT region, total FROM standing_totals
    UNION ALL SELECT changed_region, -change FROM recoded, LATERAL (SELECT * FROM decision_effects WHERE person_id = recoded.code OFFSET 0) effect
    UNION ALL SELECT region, 1 FROM (SELECT array_agg(code) AS codes FROM recoded GROUP BY person_id) person, standing_decision(codes)
        WHERE value = 'opposed'
) parts GROUP BY region;
