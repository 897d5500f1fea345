
-- Hands over what another account has migrated. Extensions keep their owner.
DO $$
DECLARE
    object text;
BEGIN
    FOR object IN
        SELECT what FROM (
            SELECT oid, relowner, 'TABLE ' || oid::regclass FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v')
            UNION ALL SELECT oid, proowner, 'ROUTINE ' || oid::regprocedure FROM pg_proc WHERE pronamespace = 'public'::regnamespace
        ) ours (oid, owner, what)
        WHERE owner <> 'pregresso_owner'::regrole AND pg_has_role(owner, 'USAGE') AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')
    LOOP
        EXECUTE format('ALTER %s OWNER TO pregresso_owner', object);
    END LOOP;
END $$;
