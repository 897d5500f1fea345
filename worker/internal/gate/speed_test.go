package gate_test

import (
	"math/rand/v2"
	"net/http"
	"testing"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
)

// BenchmarkCheck is for profiles. Its documents are all old, so each one needs the register.
func BenchmarkCheck(b *testing.B) {
	const crowd = 300_000
	f := newFixture(b)
	ids := make([]string, crowd)
	for n := range ids {
		ids[n] = string(madeup.FiscalCode(n))
	}
	testdb.Exec(b, f.db, `INSERT INTO people (id, region, assisted, key_id, birth_date)
		SELECT unnest($1::text[]), '120', true, '', '1970-01-01'`, postgres.Texts(ids))
	f.openPeriod("first")
	var opposers []string
	for n := 0; n < crowd; n += 100 {
		f.decide(ids[n], "opposed")
		opposers = append(opposers, ids[n])
	}
	f.seal("first")
	f.list(opposers...)
	testdb.Exec(b, f.db, `VACUUM ANALYZE`)

	random, batches := rand.New(rand.NewPCG(1, 2)), make([][]byte, 50)
	for i := range batches {
		documents := make([]document, 1000)
		for j := range documents {
			documents[j] = document{Patient: ids[random.IntN(crowd)], Created: lastOld, ServiceStop: "2019-03-01", Type: "11502-2"}
		}
		batches[i] = []byte(batch(documents...))
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if answer := f.send(http.MethodPost, "/v1/checks", batches[i%len(batches)], "Content-Type", "application/json"); answer.status != http.StatusOK {
			b.Fatalf("got %s", answer.body)
		}
	}
}
