package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"net/http"
	"strings"

	"pregresso/shared/sandbox/tools/program"
)

const batchSize = 1000

// batch is a request, and how many of its documents must be blocked or pending.
type batch struct {
	body             string
	blocked, pending int
}

// batches ask about everyone in turn. Every document is old and each is of another person, so all need the database.
func (b *bench) batches(newAdults bool) []batch {
	all := make([]batch, min(1+b.People/batchSize, 1000))
	for i := range all {
		documents := make([]string, batchSize)
		for j := range documents {
			n := scattered(i*batchSize+j, b.People)
			documents[j] = fmt.Sprintf(`{"patient_id":%q,"created_at":"2019-03-01T10:00:00+01:00","type_code":"11502-2"}`, person(n).ID)
			if newAdults && isNewAdult(n) {
				all[i].pending++
			} else if n < b.Oppositions {
				all[i].blocked++
			}
		}
		all[i].body = `{"documents":[` + strings.Join(documents, ",") + `]}`
	}
	return all
}

func (b *bench) gate(ctx context.Context) error {
	return b.onStage(ctx, func(s stage) error {
		if err := s.populate(ctx, b.People, b.Oppositions); err != nil {
			return err
		}
		if err := s.ClosePeriod(ctx, period); err != nil {
			return err
		}
		s.Regions.Reset()
		err := s.settle(ctx, `CREATE TABLE floor (id integer PRIMARY KEY, value text)`,
			fmt.Sprintf(`INSERT INTO floor SELECT generate_series(1, %d), 'opposed'`, b.People))
		if err != nil {
			return err
		}
		floor, err := s.pgbench(ctx, fmt.Sprintf(`\set id random(1, %d)`, b.People), `SELECT value FROM floor WHERE id = :id`)
		if err != nil {
			return err
		}
		if err := s.askGate(ctx, "Gate", s.batches(false), floor); err != nil {
			return err
		}
		// Personal windows make the gate read each person's dates too.
		if err := s.Do(ctx, "portal", "rules", "enable", "new-adults"); err != nil {
			return err
		}
		return s.askGate(ctx, "Gate with personal windows", s.batches(true), floor)
	})
}

func (s stage) askGate(ctx context.Context, work string, batches []batch, floor float64) error {
	cert, key, err := s.Authority.Server().Write(s.Dir, "gate")
	if err != nil {
		return err
	}
	address := program.FreeAddress()
	gate, err := s.Serve(address, "PREGRESSO_GATE_LISTEN="+address, "PREGRESSO_TLS_CERT="+cert, "PREGRESSO_TLS_KEY="+key, "worker", "gate")
	if err != nil {
		return err
	}
	defer gate.Stop()
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: s.Authority.ClientConfig("Registry"), MaxIdleConnsPerHost: s.Clients}}
	done, took, err := s.load(ctx, s.duration(), math.MaxInt, func(ctx context.Context, i int) error {
		asked := batches[i%len(batches)]
		answer, err := post(ctx, client, "https://"+address+"/v1/checks", asked.body, http.Header{"Content-Type": {"application/json"}})
		blocked, allowed := bytes.Count(answer, []byte(`"blocked"`)), bytes.Count(answer, []byte(`"allowed"`))
		if err == nil && (blocked != asked.blocked || blocked+allowed+asked.pending != batchSize) {
			err = fmt.Errorf("%d blocked and %d allowed, where %d should be blocked and %d pending: %.200s", blocked, allowed, asked.blocked, asked.pending, answer)
		}
		return err
	})
	if err != nil {
		return err
	}
	documents := rate(done*batchSize, took)
	s.note(
		figure{fmt.Sprintf("%s, %d people", work, s.People), perSecond(documents, "documents"), perSecond(floor, "selects"), documents / floor, atLeast(4)},
		figure{work: work + ": peak memory", measured: fmt.Sprintf("%d MB", gate.PeakMemory()/1e6)},
	)
	return nil
}
