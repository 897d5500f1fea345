package tally_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/tally"
)

type standing = map[ident.Region]int64

const insertDecisions = `INSERT INTO decisions
	(person_id, value, region, decided_at, via, actor_id, actor_role, delegated, window_id, notice_version, receipt)
	SELECT *, '', 'ASS', false, 1, '', gen_random_uuid() FROM `

func decide(t *testing.T, q postgres.Querier, id ident.ID, value consent.Value, region ident.Region, at time.Time) {
	t.Helper()
	_, err := q.ExecContext(t.Context(), insertDecisions+`(VALUES ($1, $2, $3, $4::timestamptz, 'card')) one`, id, value, region, at)
	must(t, err)
}

func wantStanding(t *testing.T, db *postgres.DB, want standing) {
	t.Helper()
	if got := read(t, db, tally.Filter{}).Standing; !maps.Equal(got, want) {
		t.Fatalf("the standing oppositions are %v, want %v", got, want)
	}
}

func TestDecisionsComeFromTheRegisterByRomeDay(t *testing.T) {
	db := testdb.New(t)
	decide(t, db, "A", consent.Opposed, "030", mayDay.End().Add(-time.Microsecond))
	decide(t, db, "A", consent.Revoked, "030", mayDay.End())
	// The portal counts a recorded decision too, which must not make it two.
	counter := tally.NewCounter(db)
	key := tally.Key{Day: mayDay, Region: "030", Via: consent.ViaCard, Kind: "decision", Outcome: "ok"}
	counter.Add(key)
	must(t, counter.Flush(t.Context()))

	opposed, revoked := key, key
	opposed.Outcome, revoked.Outcome, revoked.Day = "opposed", "revoked", mayDay.Add(0, 1)
	wantLines(t, db, tally.Filter{}, tally.Line{Key: opposed, Total: 1}, tally.Line{Key: revoked, Total: 1})
}

func TestADecisionThatCommitsAfterALaterOneIsCounted(t *testing.T) {
	db := testdb.New(t)
	slow, err := db.BeginTxx(t.Context(), nil)
	must(t, err)
	decide(t, slow, "A", consent.Opposed, "030", time.Now())
	decide(t, db, "B", consent.Opposed, "120", time.Now())
	wantStanding(t, db, standing{"120": 1})

	must(t, slow.Commit())
	wantStanding(t, db, standing{"030": 1, "120": 1})
}

func TestAReportCatchesUpOnMoreThanOneBatch(t *testing.T) {
	db := testdb.New(t)
	testdb.Exec(t, db, insertDecisions+`(SELECT n, 'opposed', '030', now(), 'card' FROM generate_series(1, 20001) n) many`)
	wantStanding(t, db, standing{"030": 20001})
}

func TestCodesThatALiveRegistryJoinedCountOnce(t *testing.T) {
	db := testdb.New(t)
	decide(t, db, "OLD", consent.Opposed, "030", time.Now())
	decide(t, db, "NEW", consent.Opposed, "120", time.Now())
	wantStanding(t, db, standing{"030": 1, "120": 1})

	testdb.Exec(t, db, `INSERT INTO seals (cause) VALUES ('period'); SELECT remember_codes('{NEW OLD}')`)
	wantStanding(t, db, standing{"120": 1})
}

func TestStandingOppositionsEqualAPlainCountThroughMovesAndJoinedCodes(t *testing.T) {
	type person struct {
		id     ident.ID
		last   consent.Value
		region ident.Region
		step   int
	}
	db, random := testdb.New(t), rand.New(rand.NewPCG(4, 8))
	everyone := make([]person, 40)
	for i := range everyone {
		everyone[i].id = madeup.FiscalCode(i)
	}
	for step := 1; step <= 400; step++ {
		p, other := &everyone[random.IntN(len(everyone))], &everyone[random.IntN(len(everyone))]
		if random.IntN(8) == 0 && p != other {
			testdb.Exec(t, db, `WITH moved AS (UPDATE previous_ids SET person_id = $2 WHERE person_id = $1),
				logged AS (INSERT INTO imports DEFAULT VALUES) INSERT INTO previous_ids VALUES ($1, $2)`, other.id, p.id)
			if opposed := other.last == consent.Opposed; opposed && p.last != consent.Opposed || other.last == p.last && other.step > p.step {
				p.last, p.region, p.step = other.last, other.region, other.step
			}
			*other = person{id: madeup.FiscalCode(100 + step)}
		} else {
			next := consent.Opposed
			if p.last == consent.Opposed {
				next = consent.Revoked
			}
			p.last, p.region, p.step = next, ident.Regions()[random.IntN(3)], step
			decide(t, db, p.id, p.last, p.region, time.Now())
			testdb.Exec(t, db, `UPDATE decisions SET joined_ids = (SELECT string_agg(old_id, ' ') FROM previous_ids WHERE person_id = $1)
				WHERE seq = (SELECT max(seq) FROM decisions)`, p.id)
		}
		if random.IntN(4) > 0 {
			continue
		}
		want := standing{}
		for _, p := range everyone {
			if p.last == consent.Opposed {
				want[p.region]++
			}
		}
		wantStanding(t, db, want)
	}
}

func TestCountingARevocationDoesNotReadTheWholeHistory(t *testing.T) {
	const decisions = 1000
	for name, prepare := range map[string]string{"without statistics": `SELECT`, "with statistics": `ANALYZE decisions`} {
		t.Run(name, func(t *testing.T) {
			db := testdb.New(t)
			// Two people take turns, and each has moved since opposing.
			testdb.Exec(t, db, insertDecisions+`(SELECT n % 2, (ARRAY['opposed', 'revoked'])[1 + n / 2 % 2], (ARRAY['030', '120'])[1 + n / 2 % 2],
				now(), 'card' FROM generate_series(0, $1 - 1) n) many`, decisions)
			testdb.Exec(t, db, prepare)
			const rowsRead = `SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'decisions'`
			var before, counted, after int
			must(t, db.InTx(t.Context(), func(tx *sqlx.Tx) error {
				return errors.Join(tx.Get(&before, rowsRead), tx.Get(&counted, `SELECT roll_up($1)`, decisions), tx.Get(&after, rowsRead))
			}))
			if read := after - before; counted != decisions || read < decisions || read > 10*decisions {
				t.Errorf("read %d rows to count %d decisions", read, counted)
			}
			decide(t, db, "0", consent.Opposed, "010", time.Now())
			wantStanding(t, db, standing{"010": 1})
		})
	}
}
