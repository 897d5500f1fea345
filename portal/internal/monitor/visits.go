package monitor

import (
	"cmp"
	"maps"
	"slices"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"pregresso/portal/internal/locale"
	"pregresso/shared/consent"
	"pregresso/shared/tally"
)

const (
	// fewestForShare is where rounding stops moving a share by more than a few points.
	fewestForShare = 100
	mostObstacles  = 15
)

var (
	funnelSeries   = []series{{Key: "monitor.entered"}, {"monitor.answered", solid}}
	languageSeries = []series{{"monitor.entered", solid}, {Key: "monitor.answered"}, {Key: "monitor.stopped"}}
	obstacleSeries = []series{{"monitor.stopped", striped}}
)

// stepsBy sums each step within each group.
func stepsBy[K comparable](usage []tally.Usage, group func(tally.Usage) K) map[K]map[string]int64 {
	groups := map[K]map[string]int64{}
	for _, u := range usage {
		if groups[group(u)] == nil {
			groups[group(u)] = map[string]int64{}
		}
		groups[group(u)][u.Step] += u.Total
	}
	return groups
}

// funnelChart draws, for each access path, the share of its sign-ins that ended in a decision.
func funnelChart(lang *locale.Language, usage []tally.Usage) chart {
	c := chart{ID: "funnel", Title: "monitor.funnel", Heading: "monitor.path", Series: funnelSeries}
	byVia := stepsBy(usage, func(u tally.Usage) consent.Via { return u.Via })
	for _, via := range vias {
		steps := byVia[via]
		if steps[tally.Entered]+steps[tally.Answered] == 0 {
			continue
		}
		r := c.add(viaName(lang, via), steps[tally.Entered], steps[tally.Answered])
		if entered, answered := r.Counts[0], r.Counts[1]; entered.N >= fewestForShare && !answered.Few {
			share := min(100, (100*answered.N+entered.N/2)/entered.N)
			r.Detail = lang.Text("monitor.share", "Number", share)
			r.Stack = []segment{{solid, 0, percent(share)}, {hollow, percent(share), percent(100 - share)}}
		}
	}
	return c
}

// languageChart leaves out the counter, whose language is the operator's.
func languageChart(usage []tally.Usage) chart {
	c := chart{ID: "by-language", Title: "monitor.by_language", Heading: "layout.language", Series: languageSeries}
	online := slices.DeleteFunc(slices.Clone(usage), func(u tally.Usage) bool { return u.Via == consent.ViaCounter })
	byLanguage := stepsBy(online, func(u tally.Usage) string { return u.Language })
	for _, code := range slices.Sorted(maps.Keys(byLanguage)) {
		steps := byLanguage[code]
		c.add(display.Self.Name(language.Make(code)), steps[tally.Entered], steps[tally.Answered], steps[tally.Stopped]).Detail = code
	}
	slices.SortStableFunc(c.Rows, func(a, b row) int { return cmp.Compare(b.Counts[0].N, a.Counts[0].N) })
	return c.bars()
}

// fieldLabels are keys. A field that is not here goes by its id.
var fieldLabels = map[string]string{
	"fiscal_code": "card.fiscal_code", "card_number": "card.number", "stp_code": "stp.code", "region": "stp.region",
	"expiry_day": "card.expiry", "expiry_month": "card.expiry", "expiry_year": "card.expiry",
	"issued_day": "stp.issued", "issued_month": "stp.issued", "issued_year": "stp.issued",
	"notice": "notice.title", "choice": "monitor.field.choice", "id": "counter.code", "receipt": "receipt.code",
	"code": "counter.code", "who": "counter.who", "actor_code": "counter.actor", "document": "counter.document",
}

// obstacleChart ranks the errors that people met, each with its access path and field.
func obstacleChart(lang *locale.Language, usage []tally.Usage) chart {
	c := chart{ID: "obstacles", Title: "monitor.obstacles", Heading: "monitor.obstacle", Series: obstacleSeries, Partial: true}
	byPlace := stepsBy(usage, func(u tally.Usage) string {
		place := viaName(lang, u.Via)
		if label, known := fieldLabels[u.Field]; known {
			return place + " – " + lang.Text(label)
		} else if u.Field != "" {
			return place + " – " + u.Field
		}
		return place
	})
	for place, steps := range byPlace {
		for step, total := range steps {
			if step != tally.Entered && step != tally.Answered && step != tally.Stopped {
				c.add(place, total).Detail = lang.Text(step)
			}
		}
	}
	rank(c.Rows, obstacleSeries[0].show)
	c.Rows = c.Rows[:min(len(c.Rows), mostObstacles)]
	return c.bars()
}

// rank puts the greatest first. It goes by what is shown, or the order would tell hidden counts apart.
func rank(rows []row, show func(int64) count) {
	slices.SortFunc(rows, func(a, b row) int {
		return cmp.Or(cmp.Compare(show(b.Values[0]).N, show(a.Values[0]).N), cmp.Compare(a.Label, b.Label), cmp.Compare(a.Detail, b.Detail))
	})
}

func officeChart(offices []tally.Office) chart {
	c := chart{ID: "offices", Title: "monitor.by_office", Heading: "monitor.office", Series: decisionSeries}
	for _, o := range offices {
		c.add(o.Name, o.Opposed, o.Revoked).Detail = o.Code
	}
	return c.bars()
}
