package notify

import (
	"context"
	"fmt"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// Resend has a region told of its standing oppositions again, acknowledged or not, and returns how
// many messages that is. They get new ids, since a region may drop an id that it has seen.
// Whoever is on the block list stays there meanwhile.
func Resend(ctx context.Context, db *postgres.DB, region ident.Region) (messages int, err error) {
	if err := db.GetContext(ctx, &messages, `SELECT resend($1)`, region); err != nil {
		return 0, fmt.Errorf("renew the region's messages: %w", err)
	}
	return messages, nil
}
