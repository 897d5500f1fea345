-- Creates Pregresso's roles and hands them the current database. Run it as a superuser, or as the
-- database's owner if that has CREATEROLE. Then run `portal migrate`, which gives them their privileges.
-- Both can be repeated.
DO $$
DECLARE
    account record;
BEGIN
    -- The three services log in, once they have a password or a certificate. People have accounts
    -- of their own, as members of the owner or of the administrators.
    FOR account IN SELECT * FROM (VALUES
        ('pregresso_owner', 'NOLOGIN'),
        ('pregresso_admin', 'NOLOGIN'),
        ('pregresso_portal', 'LOGIN'),
        ('pregresso_worker', 'LOGIN'),
        ('pregresso_gate', 'LOGIN'),
        ('pregresso_people', 'NOLOGIN ROLE pregresso_admin, pregresso_portal, pregresso_worker, pregresso_gate')
    ) wanted (name, options) WHERE to_regrole(name) IS NULL LOOP
        EXECUTE format('CREATE ROLE %I %s', account.name, account.options);
    END LOOP;

    -- Whoever is no superuser can give things only to a role of their own, and a database only with CREATEDB.
    IF NOT pg_has_role('pregresso_owner', 'USAGE') THEN
        EXECUTE format('GRANT pregresso_owner TO %I', current_user);
    END IF;
    IF (SELECT rolsuper OR rolcreatedb FROM pg_roles WHERE rolname = current_user) THEN
        EXECUTE format('ALTER DATABASE %I OWNER TO pregresso_owner', current_database());
    END IF;
    EXECUTE format('GRANT ALL ON DATABASE %I TO pregresso_owner', current_database());
    EXECUTE format('REVOKE ALL ON DATABASE %I FROM PUBLIC', current_database());
    EXECUTE format('GRANT CONNECT ON DATABASE %I TO pregresso_portal, pregresso_worker, pregresso_gate', current_database());
    -- Imports stage their rows in temporary tables.
    EXECUTE format('GRANT CONNECT, TEMPORARY ON DATABASE %I TO pregresso_admin', current_database());
    ALTER SCHEMA public OWNER TO pregresso_owner;
    REVOKE CREATE ON SCHEMA public FROM PUBLIC;
END $$;
