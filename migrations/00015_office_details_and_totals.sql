-- +goose Up

-- How people find a counter. Each is free text, as a region's file gave it.
ALTER TABLE offices
    ADD address text NOT NULL DEFAULT '',
    ADD hours   text NOT NULL DEFAULT '',
    ADD phone   text NOT NULL DEFAULT '',
    ADD url     text NOT NULL DEFAULT '';

-- How far people got, as the portals counted it in memory. No row is about one person.
CREATE TABLE usage_tallies (
    day      date NOT NULL,
    region   text NOT NULL, -- Empty when unknown.
    via      text NOT NULL,
    language text NOT NULL,
    step     text NOT NULL, -- entered, answered or stopped; or the key of an error's text.
    field    text NOT NULL, -- Where that error was, if in one field.
    total    bigint NOT NULL,
    PRIMARY KEY (day, region, via, language, step, field)
);

-- The counters' decisions, rolled up with the others.
CREATE TABLE office_totals (
    day         date NOT NULL,
    region      text NOT NULL,
    office_code text COLLATE "C" NOT NULL,
    value       text NOT NULL,
    total       bigint NOT NULL,
    PRIMARY KEY (day, region, office_code, value)
);

LOCK rollup IN EXCLUSIVE MODE;
INSERT INTO office_totals
SELECT (decided_at AT TIME ZONE 'Europe/Rome')::date, region, office_code, value, count(*) FROM decisions, rollup
WHERE office_code IS NOT NULL AND NOT uncounted @> seq GROUP BY 1, 2, 3, 4;

ALTER FUNCTION count_decisions RENAME TO count_by_region;

-- +goose StatementBegin
CREATE FUNCTION count_decisions(seqs bigint[], sign integer) RETURNS void LANGUAGE sql AS $$
    SELECT count_by_region(seqs, sign);
    INSERT INTO office_totals
    SELECT (decided_at AT TIME ZONE 'Europe/Rome')::date, region, office_code, value, sign * count(*) FROM decisions
    WHERE seq = ANY (seqs) AND office_code IS NOT NULL GROUP BY 1, 2, 3, 4
    ON CONFLICT (day, region, office_code, value) DO UPDATE SET total = office_totals.total + excluded.total
$$;
-- +goose StatementEnd

-- The outbox, counted: the sum of these rows. Each statement that changes it adds rows of its own,
-- so that neither a seal nor a delivery ever waits for a total.
CREATE TABLE outbox_totals (
    region text NOT NULL,
    state  text, -- Null for a message that a revocation cancelled.
    total  bigint NOT NULL
);

CREATE FUNCTION message_state(acknowledged_at timestamptz, lapsed_in bigint, due_at timestamptz) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN acknowledged_at IS NOT NULL THEN 'acknowledged' WHEN lapsed_in IS NOT NULL THEN NULL
            WHEN due_at IS NULL THEN 'parked' ELSE 'waiting' END;

-- +goose StatementBegin
CREATE FUNCTION count_messages() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM outbox_totals;
    END IF;
    IF TG_OP IN ('INSERT', 'UPDATE') THEN
        INSERT INTO outbox_totals SELECT region, message_state(acknowledged_at, lapsed_in, due_at), count(*) FROM added GROUP BY 1, 2;
    END IF;
    IF TG_OP IN ('UPDATE', 'DELETE') THEN
        INSERT INTO outbox_totals SELECT region, message_state(acknowledged_at, lapsed_in, due_at), -count(*) FROM removed GROUP BY 1, 2;
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER count_inserts AFTER INSERT ON outbox REFERENCING NEW TABLE AS added EXECUTE FUNCTION count_messages();
CREATE TRIGGER count_updates AFTER UPDATE ON outbox REFERENCING NEW TABLE AS added OLD TABLE AS removed EXECUTE FUNCTION count_messages();
CREATE TRIGGER count_deletes AFTER DELETE ON outbox REFERENCING OLD TABLE AS removed EXECUTE FUNCTION count_messages();
CREATE TRIGGER count_truncates AFTER TRUNCATE ON outbox EXECUTE FUNCTION count_messages();
-- Making the triggers has locked writers out until the commit.
INSERT INTO outbox_totals SELECT region, message_state(acknowledged_at, lapsed_in, due_at), count(*) FROM outbox GROUP BY 1, 2;

-- Leaves one row for each region and state. It changes no sum, so it need not be durable, and it
-- gives way to another process that is doing the same.
-- +goose StatementBegin
CREATE FUNCTION fold_outbox_totals() RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET enable_seqscan = on AS $$
BEGIN
    IF EXISTS (SELECT FROM outbox_totals GROUP BY region, state HAVING count(*) > 1)
        AND pg_try_advisory_xact_lock(hashtext('outbox_totals'), 0) THEN
        PERFORM set_config('synchronous_commit', 'off', true);
        WITH folded AS (DELETE FROM outbox_totals RETURNING *)
        INSERT INTO outbox_totals SELECT region, state, sum(total) FROM folded GROUP BY 1, 2 HAVING sum(total) <> 0;
    END IF;
END $$;
-- +goose StatementEnd

REVOKE ALL ON FUNCTION count_messages, fold_outbox_totals FROM PUBLIC;
