package doctor

import (
	"context"

	"pregresso/shared/consent"
)

func (in Installation) records(ctx context.Context) (Finding, error) {
	records, err := consent.NewRegister(in.DB, nil).UnreadableRecords(ctx)
	if len(records) > 0 {
		return Danger.found("People whom seals pass over, as the live registry's record of them cannot be read: %d.", len(records)).
			so("`portal people pending` says who they are. Have the registry correct their records."), nil
	}
	return fine("No seal has had to pass over anyone."), err
}

func (in Installation) joins(ctx context.Context) (Finding, error) {
	joins, err := consent.NewRegister(in.DB, nil).DisputedJoins(ctx)
	if len(joins) > 0 {
		return Warning.found("People whose linked codes hold decisions that disagree: %d. Their opposition stands.", len(joins)).
			so("`portal people joins` lists them. If one is really two people, run `portal people unlink`."), nil
	}
	return fine("No linked codes disagree."), err
}
