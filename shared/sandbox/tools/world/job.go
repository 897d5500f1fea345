package world

import (
	"context"
	"database/sql"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
)

// Import has write fill a file, then runs an import command on it.
func (w *World) Import(ctx context.Context, write func(io.Writer) error, line ...string) error {
	file, err := os.CreateTemp(w.Dir, "import-*.csv")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(write(file), file.Close()); err != nil {
		return err
	}
	return w.Do(ctx, append(slices.Clone(line), file.Name())...)
}

// AddPeople imports people into the registry, or updates them.
func (w *World) AddPeople(ctx context.Context, people ...madeup.Person) error {
	write := func(file io.Writer) error { return madeup.WriteCSV(file, slices.Values(people)) }
	return w.Import(ctx, write, "portal", "import", "people")
}

// OpenPeriod opens a period from now, or from the end of the last one, through the 30th day on.
func (w *World) OpenPeriod(ctx context.Context, name string, flags ...string) error {
	var from time.Time
	if err := w.DB.GetContext(ctx, &from, `SELECT greatest(date_trunc('second', now()) - interval '1 second', max(closes_at)) FROM windows WHERE kind = 'period'`); err != nil {
		return err
	}
	line := []string{"portal", "period", "add", name, "--from", from.Format(time.RFC3339Nano), "--to", rome.DateOf(from).Add(0, 30).String()}
	return w.Do(ctx, append(line, flags...)...)
}

// ClosePeriod ends a period now, and has the worker seal it, notify the regions and publish.
func (w *World) ClosePeriod(ctx context.Context, name string) error {
	if err := w.Do(ctx, "portal", "period", "end", name); err != nil {
		return err
	}
	return w.Do(ctx, "worker", "once")
}

// Standing reads each person's last decision from the register: opposed or revoked.
func (w *World) Standing(ctx context.Context) (map[ident.ID]string, error) {
	standing := map[ident.ID]string{}
	return standing, postgres.Each(ctx, w.DB, func(rows *sql.Rows) error {
		var id, value string
		err := rows.Scan(&id, &value)
		standing[ident.ID(id)] = value
		return err
	}, `SELECT person_id, value FROM decisions ORDER BY seq`)
}

// Blocked is a row of the block list.
type Blocked struct {
	ID        ident.ID
	Region    ident.Region
	OpposedAt time.Time
}

// BlockList exports the newest block list and reads it. Version 0 means that there is none yet.
func (w *World) BlockList(ctx context.Context) (version int, list []Blocked, err error) {
	if err := w.DB.GetContext(ctx, &version, `SELECT coalesce(max(version), 0) FROM blocklist_versions`); err != nil || version == 0 {
		return 0, nil, err
	}
	dir, err := os.MkdirTemp(w.Dir, "export-")
	if err != nil {
		return 0, nil, err
	}
	defer os.RemoveAll(dir)
	if err := w.Do(ctx, "worker", "blocklist", "export", dir); err != nil {
		return 0, nil, err
	}
	file, err := os.Open(filepath.Join(dir, "blocklist.csv"))
	if err != nil {
		return 0, nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return 0, nil, err
	}
	for _, row := range rows[1:] {
		opposedAt, err := time.Parse(time.RFC3339, row[2])
		if err != nil {
			return 0, nil, err
		}
		list = append(list, Blocked{ident.ID(row[0]), ident.Region(row[1]), opposedAt})
	}
	return version, list, nil
}
