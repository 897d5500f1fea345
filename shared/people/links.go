package people

import (
	"context"
	"database/sql"
	"fmt"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// links is part of the table previous_ids. It gives each linked code all of its person's codes, the latest first.
type links map[ident.ID][]ident.ID

// readLinks reads the links of everyone who has one of these codes.
func readLinks(ctx context.Context, q postgres.Querier, codes []ident.ID) (links, error) {
	known := links{}
	err := postgres.Each(ctx, q, func(rows *sql.Rows) error {
		var joined string
		err := rows.Scan(&joined)
		group := splitCodes(joined)
		for _, code := range group {
			known[code] = group
		}
		return err
	}, withWanted+`SELECT person_id || ' ' || string_agg(old_id, ' ' ORDER BY old_id) FROM previous_ids
		WHERE person_id = ANY ((TABLE wanted)::text[]) GROUP BY person_id`, postgres.Texts(codes))
	if err != nil {
		return nil, fmt.Errorf("read the links between codes: %w", err)
	}
	return known, nil
}

// join reports whether all the codes of p are linked already.
func (l links) join(p Person) bool {
	for _, code := range p.PreviousIDs {
		if l[code] == nil || l[p.ID] == nil || l[code][0] != l[p.ID][0] {
			return false
		}
	}
	return true
}
