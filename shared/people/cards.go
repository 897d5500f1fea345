package people

import (
	"context"
	"crypto/hmac"
	"fmt"
	"slices"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/imports"
)

// A new card is on file weeks before the post brings it, so a person can have several. The column
// card_hash holds their hashes end to end, in order.
const (
	hashSize = 16
	maxCards = 32
)

func holds(hashes, wanted []byte) bool {
	for hash := range slices.Chunk(hashes, hashSize) {
		if hmac.Equal(hash, wanted) {
			return true
		}
	}
	return false
}

// poolCards gives each of a person's rows all their cards. Rows that differed in nothing else then agree.
func poolCards(ctx context.Context, tx *sqlx.Tx) (note string, err error) {
	var people int64
	err = tx.GetContext(ctx, &people, `
		WITH pooled AS (
			-- One too many is enough for the check, and bounds what each row gets.
			SELECT id, substr(string_agg(DISTINCT card_hash, '' ORDER BY card_hash), 1, $2) AS cards
			FROM staged JOIN repeated USING (id) GROUP BY id
		), shared AS (
			UPDATE staged s SET card_hash = cards FROM pooled WHERE s.id = pooled.id AND card_hash IS DISTINCT FROM cards
		)
		SELECT count(*) FROM pooled WHERE length(cards) > $1`, hashSize, (maxCards+1)*hashSize)
	if people > 0 {
		note = fmt.Sprintf("People with a row for each of several cards, any of which signs them in: %d.", people)
	}
	return note, err
}

var tooManyCards = imports.Check{Column: "card_number", Query: fmt.Sprintf(
	`SELECT line, 'this person has more than %d cards' FROM staged WHERE length(card_hash) > %d AND EXISTS (TABLE repeated)`, maxCards, maxCards*hashSize)}

// keepsNoCard is the condition that a row of "changes" has cards, but none of the stored ones.
var keepsNoCard = fmt.Sprintf(`card_hash IS NOT NULL AND NOT EXISTS (SELECT FROM generate_series(1, length((was).card_hash), %d) start
	WHERE position(substr((was).card_hash, start, %[1]d) IN card_hash) > 0)`, hashSize)
