-- +goose Up

-- Each row is an unbroken stretch in which one process was at work. For a portal, that means that
-- it could record decisions. No index has seen_at, which changes every second.
CREATE TABLE heartbeats (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    program    text NOT NULL CHECK (program IN ('portal', 'worker')),
    started_at timestamptz NOT NULL,
    seen_at    timestamptz NOT NULL
);

-- Prolongs a stretch, or starts one if it is unknown or was interrupted. It returns the stretch.
-- +goose StatementBegin
CREATE FUNCTION leave_heartbeat(who text, INOUT stretch bigint)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    -- It waits for the disk, but must not join a queue for a standby that is gone.
    PERFORM set_config('synchronous_commit', 'local', true);
    UPDATE heartbeats SET seen_at = greatest(seen_at, now())
    WHERE id = stretch AND program = who AND seen_at > now() - interval '10 seconds';
    IF NOT FOUND THEN
        DELETE FROM heartbeats WHERE program = who AND seen_at < least(now(),
            (SELECT min(closes_at) FROM windows WHERE kind = 'period' AND seal_id IS NULL)) - interval '7 days';
        INSERT INTO heartbeats (program, started_at, seen_at) VALUES (who, now(), now()) RETURNING id INTO stretch;
    END IF;
END $$;
-- +goose StatementEnd

-- These matter for periods only.
ALTER TABLE windows
    ADD COLUMN max_outage   interval NOT NULL DEFAULT '15 minutes',
    ADD COLUMN watched_from timestamptz NOT NULL DEFAULT now(), -- An earlier outage is unknown, or has been answered for.
    ADD COLUMN held_by_hand boolean NOT NULL DEFAULT false;

-- Every period that is not sealed, with the time so far in its last 24 hours in which no portal could
-- record decisions. A stretch of one beat counts for nothing, or a portal that keeps restarting would
-- pass for one that works.
CREATE VIEW holds AS
SELECT id, name, closes_at, outage, max_outage, held_by_hand, held_by_hand OR outage > max_outage AS held
FROM windows, greatest(opens_at, watched_from, closes_at - interval '24 hours') since, LATERAL (
    SELECT coalesce(sum(upper(gap) - lower(gap)), '0') AS outage
    FROM unnest(multirange(tstzrange(since, greatest(since, least(closes_at, clock_timestamp())))) - (
        SELECT coalesce(range_agg(tstzrange(started_at, seen_at + interval '1 second')), '{}')
        FROM heartbeats WHERE program = 'portal' AND seen_at > started_at)) gap
) gaps
WHERE kind = 'period' AND seal_id IS NULL;

-- Whether a period holds a decision, or the seal of a personal window may have left one for it to fix.
-- +goose StatementBegin
CREATE FUNCTION period_is_relied_on(period bigint) RETURNS boolean LANGUAGE sql AS $$
    SELECT EXISTS (SELECT FROM decisions WHERE window_id = period) OR EXISTS (
        SELECT FROM windows p, windows w
        WHERE p.id = period AND w.seal_id IS NOT NULL AND w.closes_at > p.opens_at AND w.closes_at <= p.closes_at)
$$;
-- +goose StatementEnd

-- No role may delete a window, but for this.
-- +goose StatementBegin
CREATE FUNCTION remove_period(period bigint) RETURNS boolean
LANGUAGE sql SECURITY DEFINER SET search_path = public, pg_temp AS $$
    WITH gone AS (DELETE FROM windows WHERE id = period AND kind = 'period' AND NOT period_is_relied_on(period) RETURNING 1)
    SELECT EXISTS (SELECT FROM gone)
$$;
-- +goose StatementEnd

-- Makes a region's standing oppositions new messages, and returns how many. Each stays one row, so
-- every count of the outbox stays true. No role may otherwise touch an acknowledgement.
-- +goose StatementBegin
CREATE FUNCTION resend(recipient text) RETURNS integer
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp SET enable_nestloop = off AS $$
DECLARE
    renewed integer;
BEGIN
    -- The sealers, then the publishers.
    PERFORM pg_advisory_xact_lock(2, 0), pg_advisory_xact_lock(3, 0);
    -- A turn under way may still be calling the wrong URL. Without its lease it reads no more messages.
    UPDATE regions SET leased_by = NULL, wanted_by = NULL, outages = 0, paused_until = 'epoch' WHERE code = recipient;

    -- Someone whom another region has taken over is not sent again, unless they come back.
    UPDATE outbox m SET lapsed_in = home.seal_id
    FROM outcomes o JOIN outbox home USING (person_id, region)
    WHERE m.region = recipient AND m.lapsed_in IS NULL AND m.person_id = o.person_id
        AND o.region <> recipient AND home.lapsed_in IS NULL AND home.acknowledged_at IS NOT NULL;

    -- With a new id too, the row is out of reach of an answer that is on its way.
    UPDATE outbox SET id = DEFAULT, message_id = DEFAULT, patient_id = person_id, acknowledged_at = NULL, due_at = DEFAULT,
        failures = 0, refusals = 0, failed_at = NULL, error_cause = NULL, error_code = NULL, error_description = NULL
    WHERE region = recipient AND lapsed_in IS NULL;
    GET DIAGNOSTICS renewed = ROW_COUNT;
    RETURN renewed;
END $$;
-- +goose StatementEnd

REVOKE ALL ON FUNCTION leave_heartbeat, remove_period, resend FROM PUBLIC;
