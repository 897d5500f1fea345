package people

import (
	"errors"
	"slices"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/rome"
	"pregresso/shared/tabular"
)

// Import describes the people file.
func (t *Table) Import() imports.Kind {
	return imports.Kind{
		Name:    "people",
		Columns: columns,
		Staged: `id text COLLATE "C", region text, assisted boolean, card_hash bytea, stp_hash bytea,
			birth_date date, reactivated_on date, died_on date, previous text COLLATE "C"`,
		Key:      []string{"id"},
		Parse:    t.parse,
		Combine:  poolCards,
		Derive:   followChains,
		Checks:   append([]imports.Check{tooManyCards, diedBeforeStoredBirth}, codeChecks...),
		Census:   census + `staged`,
		Merge:    t.merge,
		Retired:  "no longer assisted",
		Sieve:    t.sieve(),
		Shortcut: t.firstLoad(),
	}
}

const census = `SELECT region, CASE WHEN died_on IS NOT NULL THEN 'dead' WHEN NOT assisted THEN 'not assisted' ELSE '' END FROM `

// A file of deaths alone has no birth dates to check them against.
var diedBeforeStoredBirth = imports.Check{Column: "died_on", Query: `
	SELECT line, 'the date of death is before the stored birth date: if that is the wrong one, give the right one in this row'
	FROM staged s JOIN people p USING (id) WHERE s.birth_date IS NULL AND s.died_on IS NOT NULL AND s.died_on < p.birth_date`}

// parse hashes the sign-in details, so that they never reach the database.
func (t *Table) parse(row *tabular.Row) []any {
	id, region := row.ID("id"), row.Region("region")
	assisted, born := row.Bool("assisted", true), row.Birth("birth_date", id)
	var cardHash, stpHash any
	if card, given := readCard(row); given {
		cardHash = card.hash(t.keys.Current(), id)
	}
	if stp, given := readSTP(row, region, born); given {
		stpHash = stp.hash(t.keys.Current(), id)
	}
	return []any{string(id), string(region), assisted, cardHash, stpHash,
		born, row.Event("reactivated_on", born), row.Death("died_on", born), readPrevious(row, id)}
}

func readCard(row *tabular.Row) (proof Proof, given bool) {
	expiry, never := row.Expiry("card_expiry")
	proof = Proof{Card: row.Card("card_number"), Date: expiry}
	switch {
	case proof.Card != "" && never:
		row.Guess("card_expiry", "a placeholder was read as no expiry, and a card without one signs nobody in")
		return proof, false
	case proof.Card != "" && proof.Date.IsZero():
		row.Fail("card_expiry", errors.New("a card number needs its expiry date"))
	case proof.Card == "" && !proof.Date.IsZero():
		row.Fail("card_number", errors.New("an expiry date needs its card number"))
	}
	return proof, proof.Card != ""
}

func readSTP(row *tabular.Row, assisting ident.Region, born rome.Date) (proof Proof, given bool) {
	proof = Proof{Region: assisting, Date: row.PastEvent("stp_issued", born)}
	if row.Text("stp_region") != "" {
		if proof.Region = row.Region("stp_region"); row.Text("stp_issued") == "" {
			row.Fail("stp_issued", errors.New("an STP code's region needs its date of issue"))
		}
	}
	return proof, !proof.Date.IsZero()
}

// readPrevious gives the earlier codes in order and set apart by spaces, or nil.
func readPrevious(row *tabular.Row, current ident.ID) any {
	var codes []string
	for _, id := range row.IDs("previous_ids") {
		if id != current {
			codes = append(codes, string(id))
		}
	}
	if codes == nil {
		return nil
	}
	slices.Sort(codes)
	return strings.Join(slices.Compact(codes), " ")
}
