package consent

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/google/uuid"
	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"
)

// changes is what a seal writes for one batch, with one statement for each kind.
type changes struct {
	recoded, replaced, outcomes, lapsed, messages, windows table
}

// table is rows of text, which a statement takes as one array for each column.
type table [][]string

func (t *table) add(row ...string) { *t = append(*t, row) }

func (t table) columns() []any {
	columns := make([]any, len(t[0]))
	for c := range columns {
		column := make(pq.StringArray, len(t))
		for r, row := range t {
			column[r] = row[c]
		}
		columns[c] = column
	}
	return columns
}

func instant(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}

func (c *changes) add(d *dossier, s settlement) {
	id := string(d.Person.ID)
	if w := s.waitsFor; w != nil && w.ID == 0 {
		// Without a row, the window's end would not wake the worker.
		c.windows.add(id, string(w.Kind), instant(w.Opens), instant(w.Closes))
	}
	if s.Seq == 0 {
		return
	}
	previous := joinCodes(d.Person.PreviousIDs)
	changed := s.Seq != d.sealed.Seq || s.Region != d.sealed.Region || !s.OpposedAt.Equal(d.sealed.OpposedAt)
	for _, row := range d.rows {
		if row.id != d.Person.ID {
			c.recoded.add(string(row.id), id)
		}
		changed = changed || row != outcomeRow{d.Person.ID, previous}
	}
	if changed {
		// Not an upsert, which would slow the many who have no outcome yet.
		for _, row := range d.rows {
			c.replaced.add(string(row.id))
		}
		c.outcomes.add(id, previous, strconv.FormatInt(s.Seq, 10), instant(s.OpposedAt), string(s.Region))
	}
	for _, m := range s.lapses {
		c.lapsed.add(strconv.FormatInt(m.id, 10))
	}
	if s.notify {
		c.messages.add(uuid.NewString(), id, string(s.Region), instant(s.OpposedAt), strconv.FormatInt(s.owedBy, 10))
	}
}

func (c *changes) write(ctx context.Context, tx *sqlx.Tx, seal int64) error {
	for _, step := range []struct {
		rows      table
		statement string
		more      []any
	}{
		{c.recoded, `UPDATE outbox SET person_id = new FROM unnest($1::text[], $2::text[]) AS t (old, new)
			WHERE person_id = old AND person_id = ANY ($1)`, nil},
		{c.replaced, `DELETE FROM outcomes WHERE person_id = ANY ($1)`, nil},
		{c.outcomes, `INSERT INTO outcomes (person_id, previous_ids, decision_seq, opposed_at, region)
			SELECT id, string_to_array(previous, ' '), seq, nullif(opposed, '')::timestamptz, region
			FROM unnest($1::text[], $2::text[], $3::bigint[], $4::text[], $5::text[]) AS t (id, previous, seq, opposed, region)`, nil},
		{c.lapsed, `UPDATE outbox SET lapsed_in = $2 WHERE id = ANY ($1::bigint[])`, []any{seal}},
		// The server's own UUIDs would cost a third of this statement.
		{c.messages, `INSERT INTO outbox (message_id, seal_id, person_id, patient_id, region, opposed_at)
			SELECT message, coalesce(nullif(owed_by, 0), $6), id, id, region, opposed
			FROM unnest($1::uuid[], $2::text[], $3::text[], $4::timestamptz[], $5::bigint[]) AS t (message, id, region, opposed, owed_by)`, []any{seal}},
		{c.windows, `INSERT INTO windows (person_id, kind, opens_at, closes_at)
			SELECT * FROM unnest($1::text[], $2::text[], $3::timestamptz[], $4::timestamptz[])
			ON CONFLICT (person_id, kind, opens_at) DO NOTHING`, nil},
	} {
		if len(step.rows) == 0 {
			continue
		}
		if _, err := tx.ExecContext(ctx, step.statement, append(step.rows.columns(), step.more...)...); err != nil {
			return fmt.Errorf("write outcomes: %w", err)
		}
	}
	return nil
}
