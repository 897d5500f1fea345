package consent_test

import (
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

// crowded is a register of a period whose time is up, in which every nth person opposed.
func crowded(b *testing.B, size, nth int) (*consent.Register, []ident.ID) {
	ids := make([]ident.ID, size)
	for n := range ids {
		ids[n] = madeup.FiscalCode(n)
	}
	db := testdb.New(b)
	testdb.Exec(b, db, `INSERT INTO people (id, region, assisted, birth_date, key_id)
		SELECT unnest($1::text[]), '030', true, '1970-01-01', ''`, postgres.Texts(ids))
	testdb.Exec(b, db, `INSERT INTO decisions
		(person_id, value, decided_at, actor_id, actor_role, via, delegated, region, window_id, notice_version, receipt)
		SELECT id, 'opposed', '2024-05-01', id, 'ASS', 'card', false, region, 1, '', id
		FROM people WHERE hashtext(id) % $1 = 0 ORDER BY md5(id)`, nth)
	testdb.Exec(b, db, `UPDATE rules SET new_adults = true, reactivated = true`)
	testdb.Exec(b, db, `VACUUM ANALYZE`)
	register := consent.NewRegister(db, people.NewTable(db, testdb.Ring))
	if err := register.AddPeriod(b.Context(), period("first", "2024-04-22", "2024-06-30")); err != nil {
		b.Fatal(err)
	}
	return register, ids
}

func BenchmarkSeal(b *testing.B) {
	const size = 200_000
	for b.Loop() {
		b.StopTimer()
		register, _ := crowded(b, size, 1)
		b.StartTimer()
		if seals, err := register.SealDue(b.Context()); err != nil || seals[0].Notifications != size {
			b.Fatal(seals, err)
		}
	}
	b.ReportMetric(float64(size*b.N)/b.Elapsed().Seconds(), "people/s")
}

func BenchmarkStandings(b *testing.B) {
	register, ids := crowded(b, 200_000, 20)
	if _, err := register.SealDue(b.Context()); err != nil {
		b.Fatal(err)
	}
	asked, next := make([]ident.ID, 1000), 0
	for b.Loop() {
		for i := range asked {
			next = (next + 7919) % len(ids)
			asked[i] = ids[next]
		}
		if _, err := register.Standings(b.Context(), asked); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(asked)*b.N)/b.Elapsed().Seconds(), "ids/s")
}
