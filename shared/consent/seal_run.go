package consent

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jmoiron/sqlx"
	"golang.org/x/sync/errgroup"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// sealBatch bounds a seal's memory, whatever the size of the register.
const sealBatch = 5000

// byKey suits statements that take a batch's keys: weighing each key costs the planner more than the work.
const byKey = `SET LOCAL plan_cache_mode = force_generic_plan; SET LOCAL enable_seqscan = off`

// sealing is a seal in the making.
type sealing struct {
	Seal
	register *Register
	tx       *sqlx.Tx
	calendar Calendar
	closes   time.Time // Decisions before it are sealed.

	passedOverBefore []ident.ID // Sorted.
	seen, passedOver int
	lastProblem      error
}

// newSealing starts a seal of the decisions made before closes, or before any later end that is sealed already.
func (r *Register) newSealing(ctx context.Context, tx *sqlx.Tx, cause Cause, closes time.Time) (*sealing, error) {
	// The sealers' mutex keeps the periods as they are read here.
	calendar, err := readCalendar(ctx, tx)
	if err != nil {
		return nil, err
	}
	s := &sealing{Seal: Seal{Cause: cause}, register: r, tx: tx, calendar: calendar}
	if err := tx.GetContext(ctx, &s.closes, `SELECT greatest(max(closes_at), $1) FROM windows WHERE seal_id IS NOT NULL`, closes); err != nil {
		return nil, err
	}
	return s, tx.SelectContext(ctx, &s.passedOverBefore, `SELECT person_id FROM unreadable_records ORDER BY person_id`)
}

// number gives the seal its row, unless it has one.
func (s *sealing) number(ctx context.Context) error {
	if s.ID != 0 {
		return nil
	}
	return s.tx.GetContext(ctx, &s.ID, `INSERT INTO seals (cause) VALUES ($1) RETURNING id`, s.Cause)
}

// settleAll settles everyone whom the query of candidates selects. Each batch is gathered while the
// one before is being written.
func (s *sealing) settleAll(ctx context.Context, candidates string, args ...any) error {
	if _, err := s.tx.ExecContext(ctx, byKey); err != nil {
		return err
	}
	var ready gathered
	for after := ident.ID(""); ; {
		var ids []ident.ID
		if err := s.tx.SelectContext(ctx, &ids, candidates, append([]any{after, sealBatch}, args...)...); err != nil {
			return err
		}
		if len(ids) == 0 {
			return s.settle(ctx, ready)
		}
		var next gathered
		var ahead errgroup.Group
		ahead.Go(func() (err error) {
			next, err = s.gather(ctx, ids)
			return err
		})
		if err := errors.Join(s.settle(ctx, ready), ahead.Wait()); err != nil {
			return err
		}
		ready, after = next, ids[len(ids)-1]
	}
}

// gathered is a batch, less the people whose records cannot be read.
type gathered struct {
	batch
	asked      []ident.ID
	unreadable map[ident.ID]error
}

// gather reads what a seal never writes, and so needs no part in its transaction.
func (s *sealing) gather(ctx context.Context, ids []ident.ID) (gathered, error) {
	// An outage ends the seal, to be tried again: a guessed region might never be corrected.
	answer, err := people.LookupEach(ctx, s.register.registry, ids)
	if err != nil {
		return gathered{}, err
	}
	readable := slices.DeleteFunc(slices.Clone(ids), func(id ident.ID) bool { return answer.Unreadable[id] != nil })
	b := gathered{newBatch(s.calendar, readable, answer.Found), ids, answer.Unreadable}
	return b, s.register.db.InTx(ctx, func(tx *sqlx.Tx) error {
		if _, err := tx.ExecContext(ctx, byKey); err != nil {
			return err
		}
		return b.readHistories(ctx, tx)
	})
}

func (s *sealing) settle(ctx context.Context, b gathered) error {
	if len(b.asked) == 0 {
		return nil
	}
	if err := s.noteUnreadable(ctx, b); err != nil {
		return fmt.Errorf("note the unreadable records: %w", err)
	}
	if err := b.readSealed(ctx, s.tx); err != nil {
		return err
	}
	if err := s.readMessages(ctx, b.batch); err != nil {
		return fmt.Errorf("read the outbox: %w", err)
	}
	var todo changes
	for _, d := range b.all {
		todo.add(d, d.settle(d.sealed, d.messages, s.closes))
	}
	if len(todo.outcomes)+len(todo.messages)+len(todo.lapsed) > 0 {
		if err := s.number(ctx); err != nil {
			return err
		}
	}
	s.Outcomes += len(todo.outcomes)
	s.Notifications += len(todo.messages)
	return todo.write(ctx, s.tx, s.ID)
}

func (s *sealing) readMessages(ctx context.Context, b batch) error {
	var codes []ident.ID
	for _, d := range b.all {
		for _, row := range d.rows {
			codes = append(codes, row.id)
		}
	}
	return postgres.Each(ctx, s.tx, func(rows *sql.Rows) error {
		var code ident.ID
		var m message
		if err := rows.Scan(&code, &m.id, &m.seal, &m.patient, &m.region, &m.refused); err != nil {
			return err
		}
		b.byCode[code].messages = append(b.byCode[code].messages, m)
		return nil
	}, `SELECT person_id, id, seal_id, patient_id, region, acknowledged_at IS NULL AND (refusals > 0 OR due_at IS NULL)
		FROM outbox WHERE person_id = ANY ($1) AND lapsed_in IS NULL`, postgres.Texts(codes))
}
