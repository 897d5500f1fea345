package tally

import (
	"context"
	"fmt"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// Office counts the decisions that one office recorded.
type Office struct {
	Code, Name       string
	Region           ident.Region // Of the people whom it serves.
	Opposed, Revoked int64
}

// ReadOffices lists by code the offices that recorded any, as of the last [RollUp].
func ReadOffices(ctx context.Context, db *postgres.DB, filter Filter) (all []Office, err error) {
	err = db.SelectContext(ctx, &all, `
		SELECT office_code AS code, coalesce((SELECT name FROM offices WHERE code = office_code), office_code) AS name, min(region) AS region,
			coalesce(sum(total) FILTER (WHERE value = 'opposed'), 0) AS opposed,
			coalesce(sum(total) FILTER (WHERE value = 'revoked'), 0) AS revoked
		FROM office_totals WHERE total <> 0 AND $1 IN ('', region) AND coalesce(day >= $2, true)
		GROUP BY office_code ORDER BY office_code`, filter.Region, filter.Since)
	if err != nil {
		return nil, fmt.Errorf("read the offices' decisions: %w", err)
	}
	return all, nil
}
