package tally_test

import (
	"testing"
	"time"

	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

// BenchmarkReport reads the figures of 3 million decisions, made over 70 days and all notified.
func BenchmarkReport(b *testing.B) {
	db := testdb.New(b)
	testdb.Exec(b, db, `
		ALTER TABLE decisions DROP CONSTRAINT decisions_receipt_key; -- Slow to fill, and no report reads it.
		CREATE TEMP VIEW made_up AS
		SELECT 'TST' || lpad((n - (n % 20 = 0)::int)::text, 13, '0') AS id, CASE WHEN n % 20 = 0 THEN 'revoked' ELSE 'opposed' END AS value,
			(ARRAY(SELECT code FROM regions))[n / 7 % 22 + 1] AS region, timestamptz '2024-04-22' + n * interval '2 s' AS at,
			(ARRAY['card', 'stp', 'spid', 'cie', 'cns', 'counter'])[n % 6 + 1] AS via
		FROM generate_series(1, 3000000) n;
		`+insertDecisions+`made_up;
		INSERT INTO outbox (seal_id, message_id, person_id, patient_id, region, opposed_at, acknowledged_at)
		SELECT 1, md5('')::uuid, id, id, region, at, now() FROM made_up WHERE value = 'opposed';
		INSERT INTO tallies SELECT date '2024-04-22' + day, code, via, 'sign_in', outcome, 300 FROM generate_series(0, 69) day, regions,
			unnest('{card,stp,spid,cie,cns,counter}'::text[]) via, unnest('{ok,invalid,locked,no_cover,closed}'::text[]) outcome;
		ANALYZE`)
	start := time.Now()
	if err := tally.RollUp(b.Context(), db); err != nil {
		b.Fatal(err)
	}
	b.Log("rolling up from nothing took", time.Since(start))

	for name, read := range map[string]func() error{
		"figures":    func() error { _, err := tally.Read(b.Context(), db, tally.Filter{}); return err },
		"deliveries": func() error { _, err := tally.Deliveries(b.Context(), db, ""); return err },
		"recoded":    func() error { _, err := db.ExecContext(b.Context(), `SELECT find_recoded()`); return err },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkOutbox is the price of the outbox's totals: what a seal and a delivery write, with the triggers and without.
func BenchmarkOutbox(b *testing.B) {
	for _, triggers := range []string{"DISABLE", "ENABLE"} {
		db := testdb.New(b)
		testdb.Exec(b, db, `ALTER TABLE outbox `+triggers+` TRIGGER USER`)
		seal := func() {
			testdb.Exec(b, db, `INSERT INTO outbox (seal_id, person_id, patient_id, opposed_at, region)
				SELECT 1, md5(n::text), n, now(), (ARRAY(SELECT code FROM regions))[1 + n % 22] FROM generate_series(1, 10000) n`)
		}
		b.Run("seal 10,000/"+triggers, func(b *testing.B) {
			for b.Loop() {
				seal()
			}
		})
		b.Run("acknowledge 100/"+triggers, func(b *testing.B) {
			for first := 1; b.Loop(); first += 100 {
				testdb.Exec(b, db, `UPDATE outbox SET acknowledged_at = now() WHERE id = ANY (ARRAY(SELECT generate_series($1::int, $1 + 99)))`, first%10000)
			}
		})
	}
}
