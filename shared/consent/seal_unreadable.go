package consent

import (
	"context"
	"fmt"
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

// UnreadableRecord is someone whom a seal passed over, as the live registry's record of them is
// outside the contract. Every pass tries them again, and the gate answers pending meanwhile.
type UnreadableRecord struct {
	ID      ident.ID `db:"person_id"`
	Problem string
	Since   time.Time
}

// UnreadableRecords lists the people who wait for their record to be corrected, longest first.
func (r *Register) UnreadableRecords(ctx context.Context) (all []UnreadableRecord, err error) {
	err = r.db.SelectContext(ctx, &all, `SELECT person_id, problem, since FROM unreadable_records ORDER BY since, person_id`)
	return all, err
}

// noteUnreadable keeps the table unreadable_records true of one batch.
func (s *sealing) noteUnreadable(ctx context.Context, b gathered) error {
	var mended, codes []ident.ID
	var problems []string
	for _, id := range b.asked {
		if problem := b.unreadable[id]; problem != nil {
			codes, problems, s.lastProblem = append(codes, id), append(problems, problem.Error()), problem
		} else if _, was := slices.BinarySearch(s.passedOverBefore, id); was {
			mended = append(mended, id)
		}
	}
	s.seen, s.passedOver = s.seen+len(b.asked), s.passedOver+len(codes)
	if len(mended)+len(codes) == 0 {
		return nil
	}
	_, err := s.tx.ExecContext(ctx, `WITH mended AS (DELETE FROM unreadable_records WHERE person_id = ANY ($1))
		INSERT INTO unreadable_records (person_id, problem) SELECT * FROM unnest($2::text[], $3::text[])
		ON CONFLICT (person_id) DO UPDATE SET problem = excluded.problem`,
		postgres.Texts(mended), postgres.Texts(codes), postgres.Texts(problems))
	return err
}

// Past both limits the fault is the registry's, not a few records', and a block list without them would mislead.
const (
	mostPassedOver        = 10
	mostPassedOverPercent = 5
)

func (s *sealing) checkPassedOver() error {
	if s.Cause == CausePeriod && s.passedOver > mostPassedOver && 100*s.passedOver > mostPassedOverPercent*s.seen {
		return fmt.Errorf("%w: %d of its %d records are outside the contract, as when %w", people.ErrUnavailable, s.passedOver, s.seen, s.lastProblem)
	}
	return nil
}
