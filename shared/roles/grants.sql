-- Every privilege of the applications' roles. `portal migrate` applies it whole, so anything that
-- is not here is taken away. No role can change or delete a row of decisions or audit_log.
REVOKE ALL ON ALL TABLES IN SCHEMA public
    FROM pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin, pregresso_people;
REVOKE ALL ON ALL FUNCTIONS IN SCHEMA public
    FROM pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin, pregresso_people;

-- Only functions touch these: count_messages, rollup, recoded, standing_totals, decision_effects.

-- Everyone checks the schema, and reads the register and what became of it.
GRANT SELECT ON goose_db_version, rules, windows, decisions, outcomes, blocklist_entries
    TO pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin;
GRANT SELECT ON outbox, blocklist_versions TO pregresso_portal, pregresso_worker, pregresso_admin;
GRANT SELECT ON forgotten_entries TO pregresso_worker, pregresso_admin;
-- All but the gate append to the access log.
GRANT SELECT, INSERT ON audit_log TO pregresso_portal, pregresso_worker, pregresso_admin;
GRANT SELECT, UPDATE ON audit_head TO pregresso_portal, pregresso_worker, pregresso_admin;

-- Heartbeats, and the holds that follow from them.
GRANT SELECT ON heartbeats, holds TO pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin;
GRANT EXECUTE ON FUNCTION leave_heartbeat TO pregresso_portal, pregresso_worker;
GRANT UPDATE (opens_at, admits_unassisted, max_outage, watched_from, held_by_hand) ON windows TO pregresso_admin;
GRANT EXECUTE ON FUNCTION remove_period, resend TO pregresso_admin;

-- What all programs must agree on. Only an administrator changes the registry, or drops a secret.
GRANT SELECT ON installation, registry_in_use TO pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin;
GRANT SELECT ON secrets TO pregresso_portal, pregresso_worker, pregresso_admin;
GRANT EXECUTE ON FUNCTION offer_registry, offer_secrets TO pregresso_portal, pregresso_worker, pregresso_admin;
GRANT UPDATE (signing_key) ON installation TO pregresso_worker;
GRANT UPDATE ON installation TO pregresso_admin;
GRANT INSERT, UPDATE ON secrets TO pregresso_admin;

-- Links between codes, and the people whom the worker must look at again.
GRANT EXECUTE ON FUNCTION remember_codes TO pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin;
GRANT EXECUTE ON FUNCTION part_codes TO pregresso_admin;
GRANT SELECT ON parted_decisions TO pregresso_portal, pregresso_worker, pregresso_gate, pregresso_admin;
GRANT SELECT ON disputed_joins, unreadable_records TO pregresso_worker, pregresso_admin;
GRANT SELECT, DELETE ON revisits TO pregresso_worker;
GRANT INSERT, UPDATE, DELETE ON unreadable_records TO pregresso_worker;

-- The imported registry. Only the portal checks sign-in details, so only it reads their hashes.
GRANT SELECT (id, region, assisted, birth_date, reactivated_on, died_on) ON people TO pregresso_people;
GRANT SELECT ON previous_ids TO pregresso_people;
GRANT SELECT (card_hash, stp_hash, key_id) ON people TO pregresso_portal;

-- The portal records decisions, signs people in and counts.
GRANT EXECUTE ON FUNCTION record_decision, roll_up TO pregresso_portal;
GRANT SELECT, INSERT ON notices, revoked_sessions TO pregresso_portal;
GRANT SELECT, INSERT, UPDATE ON attempts, signin_documents, tallies, tally_batches TO pregresso_portal;
GRANT SELECT, INSERT, UPDATE, DELETE ON signin_logins TO pregresso_portal;
GRANT INSERT ON signin_records TO pregresso_portal;
GRANT SELECT, INSERT ON receipt_keys TO pregresso_portal;
GRANT SELECT ON offices, operators, decision_totals, standing_oppositions TO pregresso_portal;
GRANT SELECT, INSERT, UPDATE ON usage_tallies TO pregresso_portal;
GRANT SELECT ON office_totals TO pregresso_portal;
GRANT SELECT ON outbox_totals TO pregresso_portal, pregresso_worker, pregresso_admin;
GRANT EXECUTE ON FUNCTION fold_outbox_totals TO pregresso_portal, pregresso_worker, pregresso_admin;

-- The worker seals, delivers and publishes. It can change no deadline and no region's address,
-- and add no period: that takes a name.
GRANT INSERT (person_id, kind, opens_at, closes_at), UPDATE (seal_id) ON windows TO pregresso_worker;
GRANT SELECT, UPDATE (followed) ON imports TO pregresso_worker;
GRANT SELECT, INSERT, UPDATE (published_in) ON seals TO pregresso_worker;
GRANT INSERT, DELETE ON outcomes TO pregresso_worker;
GRANT INSERT, UPDATE ON outbox TO pregresso_worker;
GRANT SELECT, UPDATE (leased_by, leased_until, wanted_by, outages, paused_until) ON regions TO pregresso_worker;
GRANT SELECT ON message_templates TO pregresso_worker;
GRANT INSERT, UPDATE (removed_in) ON blocklist_entries TO pregresso_worker;
GRANT INSERT ON blocklist_versions TO pregresso_worker;
GRANT EXECUTE ON FUNCTION purge_expired, purge_identity_records, purge_audit_log, forget_person, purge_block_lists
    TO pregresso_worker;

-- Administrators import, set periods and rules, retry, and publish without a region's answer.
GRANT SELECT, INSERT, UPDATE ON people, offices, operators TO pregresso_admin;
GRANT INSERT, UPDATE, DELETE ON previous_ids TO pregresso_admin;
GRANT SELECT, INSERT ON imports TO pregresso_admin;
GRANT INSERT, UPDATE (closes_at) ON windows TO pregresso_admin;
GRANT UPDATE ON rules TO pregresso_admin;
GRANT SELECT, UPDATE ON regions TO pregresso_admin;
GRANT SELECT, INSERT, UPDATE, DELETE ON message_templates TO pregresso_admin;
GRANT UPDATE (due_at, refusals) ON outbox TO pregresso_admin;
GRANT SELECT, UPDATE (published_in) ON seals TO pregresso_admin;
GRANT INSERT, UPDATE (removed_in) ON blocklist_entries TO pregresso_admin;
GRANT INSERT ON blocklist_versions TO pregresso_admin;
GRANT SELECT ON notices, signin_records TO pregresso_admin;
GRANT SELECT, INSERT, UPDATE ON signin_documents TO pregresso_admin;
