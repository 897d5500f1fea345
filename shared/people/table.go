package people

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/secret"
)

// Table is the registry as imported from a file.
type Table struct {
	db   *postgres.DB
	keys secret.Keys
}

// NewTable reads and writes the people table. [Table.Lookup] alone needs no ring.
func NewTable(db *postgres.DB, ring secret.Ring) *Table {
	return &Table{db: db, keys: ring.For("sign-in details")}
}

// withWanted adds to the codes in $1 those that have replaced them.
const withWanted = `WITH wanted AS (SELECT $1::text[] || ARRAY(SELECT person_id FROM previous_ids WHERE old_id = ANY ($1)) AS codes)`

// Lookup implements [Registry]. It reads each table once for the whole batch, in one snapshot: a
// subquery for each code costs twice as much.
func (t *Table) Lookup(ctx context.Context, ids []ident.ID) (map[ident.ID]Person, error) {
	records := make(map[ident.ID]Person, len(ids))
	current, previous := map[ident.ID]ident.ID{}, map[ident.ID][]ident.ID{}
	err := postgres.Each(ctx, t.db, func(rows *sql.Rows) error {
		var p Person
		var old ident.ID
		err := rows.Scan(&p.ID, &p.Region, &p.Assisted, &p.BirthDate, &p.ReactivatedOn, &p.DiedOn, &old)
		if old == "" {
			records[p.ID] = p
		} else {
			current[old], previous[p.ID] = p.ID, append(previous[p.ID], old)
		}
		return err
	}, withWanted+`
		SELECT id, region, assisted, birth_date, reactivated_on, died_on, '' FROM people WHERE id = ANY ((TABLE wanted)::text[])
		UNION ALL
		SELECT person_id, '', false, NULL, NULL, NULL, old_id FROM previous_ids WHERE person_id = ANY ((TABLE wanted)::text[])`,
		postgres.Texts(ids))
	if err != nil {
		return nil, fmt.Errorf("look up people: %w", err)
	}
	found := make(map[ident.ID]Person, len(ids))
	for _, id := range ids {
		// Links that a live registry gave may lead to no record, and hold all the same.
		head := cmp.Or(current[id], id)
		if person, known := records[head]; known || previous[head] != nil {
			person.ID, person.PreviousIDs = head, previous[head]
			slices.Sort(person.PreviousIDs)
			found[id] = person
		}
	}
	return found, nil
}

// Outline is a quicker [Table.Lookup] for a caller that needs only codes and some dates. It has the
// codes of the people with more than one, and the dates of those born or reactivated on the given days.
func (t *Table) Outline(ctx context.Context, ids []ident.ID, born, reactivated rome.Days) (map[ident.ID]Person, error) {
	among := `(birth_date >= '2008-01-01' OR reactivated_on IS NOT NULL)` // The index people_with_windows.
	if !born.First.IsZero() && born.First.Year < 2008 {
		among = `true`
	}
	found := map[ident.ID]Person{}
	err := postgres.Each(ctx, t.db, func(rows *sql.Rows) error {
		var p Person
		var previous string
		err := rows.Scan(&p.ID, &p.BirthDate, &p.ReactivatedOn, &previous)
		p.PreviousIDs = splitCodes(previous)
		for _, code := range p.Codes() {
			found[code] = p
		}
		return err
	}, withWanted+`
		SELECT id, birth_date, reactivated_on, coalesce(previous, '')
		FROM (SELECT id, birth_date, reactivated_on FROM people WHERE coalesce($2::date, $4::date) IS NOT NULL AND `+among+`
			AND id = ANY ((TABLE wanted)::text[]) AND (birth_date BETWEEN $2 AND $3 OR reactivated_on BETWEEN $4 AND $5)) dated
		FULL JOIN (SELECT person_id AS id, string_agg(old_id, ' ' ORDER BY old_id) AS previous FROM previous_ids
			WHERE person_id = ANY ((TABLE wanted)::text[]) GROUP BY person_id) recoded USING (id)`,
		postgres.Texts(ids), born.First, born.Last, reactivated.First, reactivated.Last)
	if err != nil {
		return nil, fmt.Errorf("look up codes and dates: %w", err)
	}
	return found, nil
}

func splitCodes(text string) (codes []ident.ID) {
	for code := range strings.FieldsSeq(text) {
		codes = append(codes, ident.ID(code))
	}
	return codes
}

// Match implements [Registry]. A date that has passed is no reason to refuse. Someone whose new
// code came with no sign-in details can go on using the old code with the old ones.
func (t *Table) Match(ctx context.Context, id ident.ID, proof Proof) (Person, error) {
	var person Person
	var owner ident.ID
	var previous, keyID string
	var stored []byte
	err := postgres.Each(ctx, t.db, func(rows *sql.Rows) error {
		return rows.Scan(&person.ID, &person.Region, &person.Assisted, &person.BirthDate, &person.ReactivatedOn, &person.DiedOn,
			&previous, &owner, &keyID, &stored)
	}, `SELECT p.id, p.region, p.assisted, p.birth_date, p.reactivated_on, p.died_on,
			(SELECT coalesce(string_agg(old_id, ' ' ORDER BY old_id), '') FROM previous_ids WHERE person_id = p.id),
			details.id, details.key_id, CASE WHEN $2 THEN details.stp_hash ELSE details.card_hash END
		FROM people p
		JOIN people details ON details.id = CASE WHEN p.card_hash IS NULL AND p.stp_hash IS NULL THEN $1 ELSE p.id END
		WHERE p.id = coalesce((SELECT person_id FROM previous_ids WHERE old_id = $1), $1)`,
		id, id.IsSTP())
	if err != nil {
		return Person{}, fmt.Errorf("read sign-in details: %w", err)
	}
	if stored == nil {
		return Person{}, ErrNoMatch
	}
	person.PreviousIDs = splitCodes(previous)
	// A row's key is that of its older hash. The other may have been written since.
	for _, key := range t.keys {
		if holds(stored, proof.hash(key, owner)) {
			return person, nil
		}
	}
	if _, err := t.keys.ByID(keyID); err != nil {
		// The details may well be right, so this must not count as a failed attempt.
		return Person{}, errors.Join(ErrUnavailable, err)
	}
	return Person{}, ErrNoMatch
}

// hash includes the owner, so that equal details leave no equal hashes.
func (p Proof) hash(key secret.Key, owner ident.ID) []byte {
	return key.MAC(string(owner), string(p.Card), string(p.Region), p.Date.String())[:hashSize]
}
