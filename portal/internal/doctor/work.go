package doctor

import (
	"context"
	"strings"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/heartbeat"
)

func (in Installation) portal(ctx context.Context) (Finding, error) {
	return in.seen(ctx, heartbeat.Portal, time.Minute, "Start `portal serve`. If one runs, its log says why it cannot record decisions.",
		`SELECT EXISTS (SELECT FROM windows WHERE seal_id IS NULL AND now() BETWEEN opens_at AND closes_at)`)
}

func (in Installation) worker(ctx context.Context) (Finding, error) {
	// `worker once` may be run from cron.
	return in.seen(ctx, heartbeat.Worker, 15*time.Minute, "Start `worker run`. If one runs, read its log.",
		`SELECT EXISTS (SELECT FROM windows WHERE seal_id IS NULL AND opens_at <= now()) OR EXISTS (SELECT FROM seals WHERE published_in IS NULL)`)
}

// seen finds a danger in a silent program only while the query says that it is needed.
func (in Installation) seen(ctx context.Context, program heartbeat.Program, lately time.Duration, remedy, query string) (Finding, error) {
	silences, err := heartbeat.Silences(ctx, in.DB)
	silence, ever := silences[program]
	if err != nil || ever && silence < lately {
		return fine("A %s was at work %s ago.", program, silence.Round(time.Second)), err
	}
	var needed bool
	err = in.DB.GetContext(ctx, &needed, query)
	level := Warning
	if needed {
		level = Danger
	}
	if !ever {
		return level.found("No %s has been seen at work.", program).so(remedy), err
	}
	return level.found("No %s has been at work for %s.", program, silence.Round(time.Minute)).so(remedy), err
}

func (in Installation) hold(ctx context.Context) (Finding, error) {
	holds, err := consent.NewRegister(in.DB, nil).Holds(ctx)
	if len(holds) == 0 {
		return fine("No period is held."), err
	}
	var periods, remedies []string
	for _, hold := range holds {
		periods, remedies = append(periods, hold.Period), append(remedies, hold.String())
	}
	return Danger.found("Periods that will not be sealed: %s.", strings.Join(periods, ", ")).so(strings.Join(remedies, " ")), err
}

func (in Installation) messages(ctx context.Context) (Finding, error) {
	var parked int
	err := in.DB.GetContext(ctx, &parked, `SELECT count(*) FROM outbox WHERE acknowledged_at IS NULL AND lapsed_in IS NULL AND due_at IS NULL`)
	if parked > 0 {
		return Danger.found("Messages that a region kept refusing, and that are no longer sent: %d.", parked).
			so("`worker status` says why. Mend that, then run `worker retry`."), nil
	}
	return fine("No message is parked."), err
}
