package imports

import (
	"context"
	"errors"
	"io"

	"pregresso/shared/tabular"
)

// stage copies the rows into "staged", or past it. Of a faulty row it keeps the key alone.
func (j *job) stage(ctx context.Context) error {
	copier := newCopier(j.conn)
	defer copier.wait() //nolint:errcheck // Only to free the connection after another error.
	var record []any
	var lastKey string
	j.ascending = true
	for {
		row, err := j.reader.Next()
		if errors.Is(err, io.EOF) {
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
		j.ascending, lastKey = j.ascending && key > lastKey, key
		faulty := len(row.Faults) > 0
		var direct []any
		if faulty {
			clear(values[len(j.kind.Key):])
			err = j.reject(row.Cells, row.Faults)
		} else if j.shortcut != nil {
			direct = j.shortcut.Row(values)
		}
		switch {
		case err != nil:
		case direct != nil:
			j.summary.Added++
			err = copier.add(ctx, j.shortcut.Table, direct)
		default:
			record = append(append(record[:0], int64(row.Line), faulty), values...)
			err = copier.add(ctx, "staged", record)
		}
		if err != nil {
			return err
		}
	}
}

// reject counts one faulty row.
func (j *job) reject(cells []string, faults []tabular.Fault) error {
	j.summary.note(faults)
	if !j.SkipInvalid {
		return nil
	}
	return j.rejects.write(cells, faults)
}
