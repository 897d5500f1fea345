package imports

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"

	"pregresso/shared/ident"
)

// Sieve keeps the unchanged rows of a large sorted file out of "staged". It cuts the file into runs,
// and compares each run's digest with that of the stored records in the same range of keys. The
// ranges that differ go into the temporary table "unsure" (after, through): only there can a record
// be missing. If the file turns out not to be sorted, the import starts again the long way.
type Sieve struct {
	// Stored is a query that selects, in order, the bytes of the records with a key above run.after
	// and up to run.through.
	Stored string
	// Bytes appends what Stored would select for a row's staged values, which may be nothing.
	Bytes func(to []byte, staged []any) []byte
	// Plain gives the region of a row that needs no check if it is stored already, and is in the
	// usual state. Any other row is staged all the same.
	Plain func(staged []any) (ident.Region, bool)
	// Clashes is a query that says whether a staged row concerns one that was kept out.
	Clashes string
}

const (
	runRows   = 64 // Few enough that a day's changes leave most runs alone.
	sieveRows = 128 * runRows
)

type sieveRow struct {
	line   int64
	faulty bool
	values []any
}

func (r sieveRow) key() string { key, _ := r.values[0].(string); return key }

// sifting is a sieve at work. Only the copier's goroutine touches its results until that is waited for.
type sifting struct {
	*Sieve
	tx      *sqlx.Tx
	pending []sieveRow

	lastKey string
	kept    map[ident.Region]int64
}

func (s *sifting) add(ctx context.Context, c *copier, row sieveRow) error {
	if s.pending = append(s.pending, row); len(s.pending) < sieveRows {
		return nil
	}
	rows := s.pending
	s.pending = make([]sieveRow, 0, sieveRows)
	return c.start(func() error { return s.sift(ctx, c, rows) })
}

func (s *sifting) sift(ctx context.Context, c *copier, rows []sieveRow) (err error) {
	var after, through, unsureAfter, unsureThrough pq.StringArray
	for run := range slices.Chunk(rows, runRows) {
		after, s.lastKey = append(after, s.lastKey), run[len(run)-1].key()
		through = append(through, s.lastKey)
	}
	var digests [][]byte
	err = s.tx.SelectContext(ctx, &digests, fmt.Sprintf(`
		SELECT (SELECT sha256(coalesce(string_agg(record, ''), '')) FROM (%s LIMIT %d) stored (record))
		FROM unnest($1::text[], $2::text[]) WITH ORDINALITY run (after, through, n) ORDER BY n`, s.Stored, runRows+1), after, through)
	if err != nil {
		return fmt.Errorf("compare with the stored rows: %w", err)
	}
	var content, lines []byte
	for i, stored := range digests {
		run := rows[i*runRows:][:runRows]
		content = content[:0]
		for _, row := range run {
			if !row.faulty {
				content = s.Bytes(content, row.values)
			}
		}
		digest := sha256.Sum256(content)
		same := bytes.Equal(digest[:], stored)
		if !same {
			unsureAfter, unsureThrough = append(unsureAfter, after[i]), append(unsureThrough, through[i])
		}
		for _, row := range run {
			if region, plain := s.Plain(row.values); same && plain && !row.faulty {
				s.kept[region]++
			} else if lines, err = appendRow(lines, append([]any{row.line, row.faulty}, row.values...)); err != nil {
				return err
			}
		}
	}
	if unsureAfter != nil {
		_, err = s.tx.ExecContext(ctx, `INSERT INTO unsure SELECT * FROM unnest($1::text[], $2::text[])`, unsureAfter, unsureThrough)
	}
	if err != nil || lines == nil {
		return err
	}
	return c.send(ctx, "staged", string(lines))
}

// finish stages the rows that fill no batch, and leaves all later keys unsure.
func (s *sifting) finish(ctx context.Context, c *copier) error {
	if err := c.wait(); err != nil {
		return err
	}
	if _, err := s.tx.ExecContext(ctx, `INSERT INTO unsure VALUES ($1, '~')`, s.lastKey); err != nil {
		return err
	}
	for _, row := range s.pending {
		if err := c.add(ctx, "staged", append([]any{row.line, row.faulty}, row.values...)); err != nil {
			return err
		}
	}
	return nil
}
