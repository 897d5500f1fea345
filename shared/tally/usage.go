package tally

import (
	"context"
	"fmt"

	"github.com/lib/pq"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
)

// The steps of a visit. Any other step is the key of an error's text.
const (
	Entered  = "entered"  // Signed in, or was looked up at a counter.
	Answered = "answered" // Then gave a decision, or confirmed the one that stands.
	Stopped  = "stopped"  // Was refused, for one error or several.
)

// Use is what a step of a visit is counted under. It links no step to another.
type Use struct {
	Day      rome.Date
	Region   ident.Region
	Via      consent.Via
	Language string
	Step     string
	Field    string // Where an error was, if in one field.
}

// Usage is how often a step was taken.
type Usage struct {
	Use
	Total int64
}

// AddUse counts one step. It does no I/O.
func (c *Counter) AddUse(use Use) {
	c.counting.Lock()
	defer c.counting.Unlock()
	c.fresh.uses[use]++
}

// useColumns turns counts into an array for each column of usage_tallies.
func useColumns(uses map[Use]int64) []any {
	var days, regions, vias, languages, steps, fields pq.StringArray
	var totals pq.Int64Array
	for use, total := range uses {
		days, regions, vias = append(days, use.Day.String()), append(regions, string(use.Region)), append(vias, string(use.Via))
		languages, steps, fields, totals = append(languages, use.Language), append(steps, use.Step), append(fields, use.Field), append(totals, total)
	}
	return []any{days, regions, vias, languages, steps, fields, totals}
}

// ReadUsage adds up the steps over the filter's days and regions, so they come with neither.
func ReadUsage(ctx context.Context, db *postgres.DB, filter Filter) (all []Usage, err error) {
	err = db.SelectContext(ctx, &all, `SELECT via, language, step, field, sum(total) AS total FROM usage_tallies
		WHERE $1 IN ('', region) AND coalesce(day >= $2, true) GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`, filter.Region, filter.Since)
	if err != nil {
		return nil, fmt.Errorf("read the steps of visits: %w", err)
	}
	return all, nil
}
