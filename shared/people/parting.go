package people

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// Why codes cannot be parted.
var (
	ErrNotLinked    = errors.New("this code is linked to no other")
	ErrWhichLink    = errors.New("several earlier codes lead to this one: give the one that belongs to someone else")
	ErrPartedBefore = errors.New("this code has been unlinked already, so nothing was done: if the link that was left is wrong too, give its earlier code")
	ErrStillLinked  = errors.New("the live registry still gives these codes to one person: have it corrected first")
)

// Parting divides the codes of what was taken for one person. Each list starts with the current code.
type Parting struct{ Leaving, Staying []ident.ID }

// PlanParting undoes the one link that leads from an earlier code, or the only one that leads to a
// current code. The codes that came before the leaving one go with it.
func PlanParting(ctx context.Context, db *postgres.DB, registry Registry, code ident.ID) (Parting, error) {
	type link struct {
		Old, Next, Head ident.ID
		Kept            bool
	}
	var rows []link
	err := db.SelectContext(ctx, &rows, withWanted+`SELECT old_id AS old, coalesce(via, person_id) AS next, person_id AS head, kept
		FROM previous_ids WHERE person_id = ANY ((TABLE wanted)::text[]) ORDER BY old_id`, postgres.Texts([]ident.ID{code}))
	if err != nil {
		return Parting{}, fmt.Errorf("read the links between codes: %w", err)
	}
	if len(rows) == 0 {
		return Parting{}, ErrNotLinked
	}
	head, all, before := rows[0].Head, []ident.ID{rows[0].Head}, map[ident.ID][]ident.ID{}
	for _, row := range rows {
		all, before[row.Next] = append(all, row.Old), append(before[row.Next], row.Old)
	}
	if code == head {
		if len(before[head]) != 1 {
			return Parting{}, fmt.Errorf("%w (%s)", ErrWhichLink, strings.Join(postgres.Texts(all[1:]), ", "))
		}
		// The same command, run twice, would otherwise go on to part a person from their own earlier code.
		if code = before[head][0]; slices.ContainsFunc(rows, func(l link) bool { return l.Old == code && l.Kept }) {
			return Parting{}, fmt.Errorf("%w (%s)", ErrPartedBefore, code)
		}
	}

	leaving := []ident.ID{code}
	for i := 0; i < len(leaving); i++ {
		leaving = append(leaving, without(before[leaving[i]], leaving)...)
	}
	if m, isLive := registry.(memory); isLive {
		if leaving, err = m.asNowLinked(ctx, leaving, all); err != nil {
			return Parting{}, err
		}
	}
	slices.Sort(leaving[1:])
	return Parting{leaving, without(all, leaving)}, nil
}

// asNowLinked makes a parting agree with the live registry, whose next answer would otherwise undo it.
func (m memory) asNowLinked(ctx context.Context, leaving, all []ident.ID) ([]ident.ID, error) {
	found, err := m.live.Lookup(ctx, all)
	if _, faulty := errors.AsType[partialError](err); faulty { // As when only one of the two records was corrected.
		return nil, fmt.Errorf("%w: have it corrected first", err)
	}
	if err != nil {
		return nil, err
	}
	theirs := found[leaving[0]].Codes()
	if slices.Contains(theirs, all[0]) {
		return nil, ErrStillLinked
	}
	var kept []ident.ID
	for _, code := range append(leaving, without(all, leaving)...) {
		owner := found[code].ID
		if slices.Contains(theirs, code) || slices.Contains(leaving, code) && (owner == "" || slices.Contains(leaving, owner)) {
			kept = append(kept, code)
		}
	}
	return kept, nil
}

func without(codes, these []ident.ID) []ident.ID {
	return slices.DeleteFunc(slices.Clone(codes), func(code ident.ID) bool { return slices.Contains(these, code) })
}
