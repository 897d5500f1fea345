package consent

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// dossier is a person's file with what the seals have made of it.
type dossier struct {
	File
	sealed   outcome
	rows     []outcomeRow // More than one when the registry has joined codes that each had an outcome.
	messages []message
	listed   bool
}

// outcomeRow is the codes under which an outcome is stored.
type outcomeRow struct {
	id       ident.ID
	previous string // As joinCodes writes them.
}

// batch is many people's dossiers, read with one query for each table.
type batch struct {
	all    []*dossier
	byCode map[ident.ID]*dossier
}

// newBatch starts one dossier for each person, however many of their codes are in ids.
func newBatch(calendar Calendar, ids []ident.ID, found map[ident.ID]people.Person) batch {
	b := batch{all: make([]*dossier, 0, len(ids)), byCode: make(map[ident.ID]*dossier, len(ids))}
	dossiers := make([]dossier, len(ids)) // One allocation: the gate makes a batch for every call.
	for i, id := range ids {
		if b.byCode[id] != nil {
			continue
		}
		person, known := found[id]
		if !known {
			person = people.Person{ID: id}
		}
		d := &dossiers[i]
		d.Person, d.Calendar = person, calendar
		b.all = append(b.all, d)
		b.byCode[person.ID] = d
		if id != person.ID {
			b.byCode[id] = d
		}
		for _, code := range person.PreviousIDs {
			b.byCode[code] = d
		}
	}
	return b
}

func codesOf(dossiers []*dossier) []ident.ID {
	codes := make([]ident.ID, 0, len(dossiers))
	for _, d := range dossiers {
		codes = append(append(codes, d.Person.ID), d.Person.PreviousIDs...)
	}
	return codes
}

// readHistories fills in only the fields that the rules use.
func (b batch) readHistories(ctx context.Context, q postgres.Querier) error {
	err := postgres.Each(ctx, q, func(rows *sql.Rows) error {
		var row Decision
		if err := rows.Scan(&row.PersonID, &row.Supersedes, &row.Seq, &row.Value, &row.DecidedAt, &row.Region); err != nil {
			return err
		}
		d := b.byCode[row.PersonID]
		d.History = append(d.History, row)
		return nil
	}, `SELECT person_id, coalesce(superseded_codes(seq, joined_ids), ''), seq, value, decided_at, region FROM decisions
		WHERE person_id = ANY ($1) ORDER BY seq + 0 DESC`,
		postgres.Texts(codesOf(b.all)))
	if err != nil {
		return fmt.Errorf("read decisions: %w", err)
	}
	return nil
}

// readSealed fills in the outcomes and windows. Someone with no history can have only a granted window.
func (b batch) readSealed(ctx context.Context, q postgres.Querier) error {
	deciders := codesOf(slices.DeleteFunc(slices.Clone(b.all), func(d *dossier) bool { return len(d.History) == 0 }))
	if err := b.readOutcomes(ctx, q, deciders); err != nil {
		return fmt.Errorf("read outcomes: %w", err)
	}
	stored, err := getJSON[[]storedWindow](ctx, q, `SELECT json_agg(w) FROM (`+windowRows+` WHERE person_id = ANY ($1)
		UNION `+windowRows+` WHERE kind = 'granted' AND seal_id IS NULL) w`, postgres.Texts(deciders))
	if err != nil {
		return fmt.Errorf("read personal windows: %w", err)
	}
	for _, w := range stored {
		if d := b.byCode[w.Owner]; d != nil {
			d.stored = append(d.stored, w.Window)
		}
	}
	return nil
}

func (b batch) readOutcomes(ctx context.Context, q postgres.Querier, codes []ident.ID) error {
	return postgres.Each(ctx, q, func(rows *sql.Rows) error {
		var row outcomeRow
		var sealed outcome
		var opposedAt sql.NullTime
		if err := rows.Scan(&row.id, &row.previous, &sealed.Seq, &opposedAt, &sealed.Region); err != nil {
			return err
		}
		sealed.OpposedAt = opposedAt.Time
		d := b.byCode[row.id]
		d.rows, d.sealed = append(d.rows, row), d.sealed.joinedWith(sealed)
		return nil
	}, `SELECT person_id, array_to_string(previous_ids, ' '), decision_seq, opposed_at, region
		FROM outcomes WHERE person_id = ANY ($1)`, postgres.Texts(codes))
}

func joinCodes(codes []ident.ID) string { return strings.Join(postgres.Texts(codes), " ") }

func nullTime(t time.Time) sql.NullTime { return sql.NullTime{Time: t, Valid: !t.IsZero()} }
