package doctor

import (
	"context"
	"database/sql"
	"strings"

	"pregresso/portal/internal/citizen"
	"pregresso/shared/people"
)

func (in Installation) notice(ctx context.Context) (Finding, error) {
	const remedy = "Put your own notice in a folder, as it.txt, and name the folder in every portal's PREGRESSO_NOTICE_DIR."
	if _, err := citizen.LoadNotices(in.NoticeDir, nil); err != nil {
		return Danger.found("No portal starts with this setting. %s.", err).so(remedy), nil
	}
	// The portals may have other settings than this host, so the register is the better witness.
	var sample sql.NullBool
	err := in.DB.GetContext(ctx, &sample, `SELECT (SELECT notice_version LIKE 'sample-%' FROM decisions ORDER BY seq DESC LIMIT 1)`)
	switch {
	case sample.Bool:
		return Warning.found("The latest decision was made under the sample notice.").so(remedy), nil
	case !sample.Valid && in.NoticeDir == "":
		return Warning.found("With these settings, people are shown the sample notice.").so(remedy), err
	}
	return fine("The notice is your own."), err
}

func (in Installation) registry(ctx context.Context) (Finding, error) {
	choice, err := people.Chosen(ctx, in.DB)
	admitted := choice.Admits(in.Registry) == nil
	switch {
	case err != nil:
		return Finding{}, err
	case in.Registry.IsLive() && !admitted:
		return Danger.found("PREGRESSO_REGISTRY_URL does not lead to %s, which is in use.", choice).
			so("Correct the setting, or switch every program with `portal registry use`."), nil
	case choice.AwaitsImport, choice.Kind == "" && !in.Registry.IsLive():
		return Danger.found("There is no current registry of people, so nobody can decide.").
			so("Run `portal import people`, or choose a live registry with `portal registry use`."), nil
	}
	return fine("In use: %s.", choice), nil
}

func (in Installation) lastImport(ctx context.Context) (Finding, error) {
	const week = 7
	choice, err := people.Chosen(ctx, in.DB)
	if err != nil || choice.Kind != people.KindFile {
		return fine("No imported file is in use."), err
	}
	var days sql.NullInt64
	err = in.DB.GetContext(ctx, &days, `SELECT extract(day FROM now() - max(finished_at))::bigint FROM imports`)
	if days.Int64 >= week {
		return Warning.found("People were last imported %d days ago, so newer cards, codes and moves are unknown.", days.Int64).
			so("Run `portal import people` with a current file, and again before a period closes."), nil
	}
	return fine("People were imported in the last %d days.", week), err
}

func (in Installation) regions(ctx context.Context) (Finding, error) {
	var without, sharing []string
	if err := in.DB.SelectContext(ctx, &without, `SELECT code FROM regions WHERE url = '' ORDER BY code`); err != nil {
		return Finding{}, err
	}
	if len(without) > 0 {
		return Danger.found("Regions with no URL: %s. One opposition there holds up the block list.", strings.Join(without, ", ")).
			so("Add their addresses with `worker import regions`, then run `worker check`."), nil
	}
	err := in.DB.SelectContext(ctx, &sharing, `SELECT string_agg(code, ' and ' ORDER BY code) FROM regions GROUP BY url HAVING count(*) > 1 ORDER BY 1`)
	if len(sharing) > 0 {
		return Warning.found("Regions that share a URL: %s.", strings.Join(sharing, "; ")).
			so("If that is a slip, correct it with `worker import regions`, then run `worker resend --region`."), nil
	}
	return fine("Every region has a URL of its own."), err
}
