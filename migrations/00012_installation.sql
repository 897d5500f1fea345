-- +goose Up

-- What every program must agree on. One whose settings say otherwise does not start.
CREATE TABLE installation (
    only_row      boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    registry      text CHECK (registry IN ('file', 'live')), -- Null until one is chosen: see registry_in_use.
    registry_urls text[] NOT NULL DEFAULT '{}', -- The addresses of a live one. Empty until a program offers its own.
    switched_at   timestamptz, -- When an administrator last changed from one kind to the other.
    signing_key   bytea -- The block list's public key. Empty if it derives from the secret, null if not known.
);

-- A card or an STP code was checked against some registry. If it is not in the table, that was a live one.
INSERT INTO installation (registry)
SELECT 'live' WHERE EXISTS (SELECT FROM decisions) AND NOT EXISTS (SELECT FROM people) OR EXISTS (
    SELECT FROM (SELECT person_id FROM decisions WHERE via IN ('card', 'stp') ORDER BY seq DESC LIMIT 1) newest
    WHERE NOT EXISTS (SELECT FROM people WHERE id = person_id));
INSERT INTO installation DEFAULT VALUES ON CONFLICT DO NOTHING;

-- The first import of people chooses the file. After a switch to it, the table is empty or old.
CREATE VIEW registry_in_use AS
SELECT coalesce(registry, (SELECT 'file' FROM people LIMIT 1), '') AS kind, registry_urls AS urls,
    coalesce(registry = 'file' AND switched_at > (SELECT coalesce(max(finished_at), '-infinity') FROM imports), false) AS awaits_import
FROM installation;

-- Records a live registry's address, unless another registry is in use.
-- +goose StatementBegin
CREATE FUNCTION offer_registry(url text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
BEGIN
    IF NOT current_setting('transaction_read_only')::boolean AND (SELECT kind <> 'file' AND urls = '{}' FROM registry_in_use) THEN
        UPDATE installation SET registry = 'live', registry_urls = ARRAY[url] WHERE registry_urls = '{}' AND registry IS DISTINCT FROM 'file';
    END IF;
END $$;
-- +goose StatementEnd

-- The key id of each secret that was ever PREGRESSO_SECRET. A program must hold one that is in use.
CREATE TABLE secrets (
    key_id text PRIMARY KEY,
    in_use boolean NOT NULL DEFAULT true
);

-- The cards are useless without their secret. The logs may hold a stray entry under a wrong one,
-- so with no cards it is the one that wrote most of the latest entries.
INSERT INTO secrets (key_id) SELECT DISTINCT key_id FROM people;
INSERT INTO secrets (key_id)
SELECT key_id FROM (
    (SELECT key_id, at FROM audit_log ORDER BY seq DESC LIMIT 100)
    UNION ALL (SELECT key_id, recorded_at FROM signin_records ORDER BY recorded_at DESC LIMIT 100)) latest
WHERE NOT EXISTS (SELECT FROM secrets) GROUP BY key_id ORDER BY count(*) DESC, min(at) LIMIT 1;

-- Says whether a program holds the secret in use. If it does, and writes with one never seen
-- before, that is a rotation: the new one takes over.
-- +goose StatementBegin
CREATE FUNCTION offer_secrets(key_ids text[]) RETURNS boolean -- The current one, then the earlier ones.
LANGUAGE plpgsql SECURITY DEFINER SET search_path = public, pg_temp AS $$
DECLARE
    writable boolean := NOT current_setting('transaction_read_only')::boolean;
BEGIN
    IF writable AND NOT EXISTS (SELECT FROM secrets WHERE key_id = key_ids[1]) THEN
        LOCK secrets IN EXCLUSIVE MODE;
    END IF;
    IF NOT (SELECT bool_or(key_id = ANY (key_ids)) FROM secrets WHERE in_use) THEN
        RETURN false;
    END IF;
    IF writable AND NOT EXISTS (SELECT FROM secrets WHERE key_id = key_ids[1]) THEN
        UPDATE secrets SET in_use = false WHERE in_use;
        INSERT INTO secrets (key_id) VALUES (key_ids[1]);
    END IF;
    RETURN true;
END $$;
-- +goose StatementEnd
REVOKE ALL ON FUNCTION offer_registry, offer_secrets FROM PUBLIC;
