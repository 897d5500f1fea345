package retention

import (
	"context"
	"time"

	"pregresso/shared/audit"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

const lookupBatch = 1000

// forgetTheDead erases decisions 30 years after their owner's death. Only someone with a decision
// that old can qualify, so the registry is asked about nobody else.
func (j Jobs) forgetTheDead(ctx context.Context, result *Result) error {
	var horizon time.Time
	if err := j.DB.GetContext(ctx, &horizon, `SELECT retention_horizon()`); err != nil {
		return err
	}
	settled := map[ident.ID]bool{} // A person can come up under each of their codes.
	for after := ident.ID(""); ; {
		var ids []ident.ID
		err := j.DB.SelectContext(ctx, &ids, `
			SELECT DISTINCT person_id FROM decisions WHERE person_id > $1 AND decided_at < $2 ORDER BY person_id LIMIT $3`,
			after, horizon, lookupBatch)
		if err != nil || len(ids) == 0 {
			return err
		}
		answer, err := people.LookupEach(ctx, j.Registry, ids) // Whoever has an unreadable record is kept.
		if err != nil {
			return err
		}
		for _, person := range answer.Found {
			if person.DiedOn.IsZero() || !person.DiedOn.Start().Before(horizon) || settled[person.ID] {
				continue
			}
			settled[person.ID] = true
			if err := j.forget(ctx, person, result); err != nil {
				return err
			}
		}
		after = ids[len(ids)-1]
	}
}

func (j Jobs) forget(ctx context.Context, person people.Person, result *Result) error {
	var erased int
	if err := j.DB.GetContext(ctx, &erased, `SELECT forget_person($1, $2)`, postgres.Texts(person.Codes()), person.DiedOn); err != nil {
		return err
	}
	if erased == 0 {
		result.Doubtful++
		return nil
	}
	result.People++
	return j.Log.Record(ctx, audit.Event{Actor: "retention", Action: audit.Command, Detail: "erase decisions", Person: person.ID})
}
