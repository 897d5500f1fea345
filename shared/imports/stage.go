package imports

import (
	"context"
	"errors"
	"io"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/ident"
	"pregresso/shared/tabular"
)

// stage copies the rows into "staged", or past it. Of a faulty row it keeps the key alone.
func (j *job) stage(ctx context.Context, tx *sqlx.Tx) error {
	copier := newCopier(j.conn)
	defer copier.wait() //nolint:errcheck // Only to free the connection after another error.
	if j.sieve != nil && j.shortcut == nil {
		j.sifting = &sifting{Sieve: j.sieve, tx: tx, kept: map[ident.Region]int64{}}
	}
	var lastKey string
	for j.ascending = true; ; {
		row, err := j.reader.Next()
		if errors.Is(err, io.EOF) {
			if err := j.endSifting(ctx, copier); err != nil {
				return err
			}
			return copier.finish(ctx)
		}
		if err != nil {
			return err
		}
		if j.summary.Rows++; j.summary.Rows%4096 == 0 {
			j.progress.reach(j.reader.BytesRead())
		}
		values := j.kind.Parse(row)
		key, _ := values[0].(string)
		if j.ascending, lastKey = j.ascending && key > lastKey, key; !j.ascending {
			err = j.endSifting(ctx, copier)
		}
		if err == nil {
			err = j.route(ctx, copier, row, values)
		}
		if err != nil {
			return err
		}
	}
}

func (j *job) route(ctx context.Context, copier *copier, row *tabular.Row, values []any) error {
	faulty := len(row.Faults) > 0
	if faulty {
		clear(values[len(j.kind.Key):])
		if err := j.reject(row.Cells, row.Faults); err != nil {
			return err
		}
	} else if j.shortcut != nil {
		if direct := j.shortcut.Row(values); direct != nil {
			j.summary.Added++
			return copier.add(ctx, j.shortcut.Table, direct)
		}
	}
	if j.sifting != nil {
		return j.sifting.add(ctx, copier, sieveRow{int64(row.Line), faulty, values})
	}
	j.record = append(append(j.record[:0], int64(row.Line), faulty), values...)
	return copier.add(ctx, "staged", j.record)
}

// endSifting gives errLongWay if a row that was kept out may be repeated further on.
func (j *job) endSifting(ctx context.Context, copier *copier) error {
	s := j.sifting
	if j.sifting = nil; s == nil {
		return nil
	}
	if err := s.finish(ctx, copier); err != nil {
		return err
	}
	for region, count := range s.kept {
		j.summary.Shares = append(j.summary.Shares, Share{Region: region, Count: count})
		j.summary.sifted += count
	}
	if j.summary.sifted > 0 && !j.ascending {
		return errLongWay
	}
	return nil
}

// reject counts one faulty row.
func (j *job) reject(cells []string, faults []tabular.Fault) error {
	j.summary.note(faults)
	if !j.SkipInvalid {
		return nil
	}
	return j.rejects.write(cells, faults)
}
