package monitor

import (
	"cmp"
	"slices"
	"time"

	"pregresso/portal/internal/locale"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/tally"
)

// view is the report page. After a wrong filter it holds nothing else.
type view struct {
	filter
	At       time.Time
	Standing count
	Total    struct{ Opposed, Revoked, Succeeded, Failed count }

	Decisions, Transactions               timeline
	Outcomes                              []chart // One for each kind of transaction.
	Users, Regions, Opposing, Delivered   chart
	Funnel, Obstacles, Languages, Offices chart
}

var (
	transactionSeries = []series{{"monitor.succeeded", solid}, {"monitor.failed", striped}}
	decisionSeries    = []series{{"monitor.opposed", solid}, {"monitor.revoked", hollow}}
	breakdownSeries   = slices.Concat(transactionSeries, []series{{Key: "monitor.opposed"}, {Key: "monitor.revoked"}})
	countSeries       = []series{{"monitor.count", solid}}
	deliverySeries    = []series{{"monitor.acknowledged", solid}, {"monitor.waiting", hollow}, {"monitor.parked", striped}}
)

func newView(lang *locale.Language, f filter, all figures) view {
	v := view{filter: f, At: all.At, Outcomes: outcomeCharts(lang, all.Lines), Delivered: deliveryChart(lang, all.Deliveries)}
	var total sums
	for _, line := range all.Lines {
		total = total.plus(line)
	}
	v.Total.Opposed, v.Total.Revoked, v.Total.Succeeded, v.Total.Failed = mask(total.Opposed), mask(total.Revoked), mask(total.Succeeded), count{N: total.Failed}
	v.Opposing = standingChart(lang, all.Standing)
	v.Standing = v.Opposing.Totals()[0]

	byDay := sumBy(all.Lines, func(l tally.Line) rome.Date { return l.Day })
	v.Decisions = newTimeline(lang, chart{ID: "decisions", Title: "monitor.decisions_by_day", Heading: "monitor.day", Series: decisionSeries},
		byDay, func(s sums) []int64 { return []int64{s.Opposed, s.Revoked} })
	v.Transactions = newTimeline(lang, chart{ID: "transactions", Title: "monitor.transactions_by_day", Heading: "monitor.day", Series: transactionSeries},
		byDay, func(s sums) []int64 { return []int64{s.Succeeded, s.Failed} })

	v.Users = breakdown(chart{ID: "users", Title: "monitor.by_user", Heading: "monitor.user"}, vias,
		sumBy(all.Lines, func(l tally.Line) consent.Via { return l.Via }), func(via consent.Via) string { return viaName(lang, via) })
	if f.Region == "" {
		v.Regions = breakdown(chart{ID: "regions", Title: "monitor.by_region", Heading: "monitor.region"}, everyRegion,
			sumBy(all.Lines, func(l tally.Line) ident.Region { return l.Region }), func(r ident.Region) string { return regionName(lang, r) })
	}
	v.Funnel, v.Obstacles = funnelChart(lang, all.Usage), obstacleChart(lang, all.Usage)
	v.Languages, v.Offices = languageChart(all.Usage), officeChart(all.Offices)

	v.Offices.Withheld = officesShow(all)
	protect(&v.Decisions.Chart, &v.Transactions.Chart, &v.Users, &v.Regions, &v.Opposing, &v.Delivered, &v.Funnel, &v.Languages, &v.Offices)
	return v
}

// everyRegion ends with the unknown one.
var everyRegion = append(ident.Regions(), "")

func regionName(lang *locale.Language, region ident.Region) string {
	if region == "" {
		return lang.Text("monitor.region_unknown")
	}
	return lang.Region(region)
}

func viaName(lang *locale.Language, via consent.Via) string {
	return lang.Text("monitor.via." + cmp.Or(string(via), "none"))
}

func breakdown[K comparable](c chart, order []K, groups map[K]sums, name func(K) string) chart {
	c.Series = breakdownSeries
	for _, key := range order {
		if s, found := groups[key]; found {
			c.add(name(key), s.Succeeded, s.Failed, s.Opposed, s.Revoked)
		}
	}
	return c.bars()
}

func outcomeCharts(lang *locale.Language, lines []tally.Line) (charts []chart) {
	groups := sumBy(lines, func(l tally.Line) [2]string { return [2]string{l.Kind, l.Outcome} })
	for _, kind := range kinds {
		c := chart{ID: "outcomes-" + kind, Title: "monitor.kind." + kind, Heading: "monitor.outcome", Series: countSeries, Partial: true}
		var failed []int
		for _, outcome := range outcomes {
			if s, found := groups[[2]string{kind, outcome}]; found {
				r := c.add(lang.Text("monitor.outcome."+outcome), s.Succeeded+s.Failed)
				if s.Failed > 0 {
					r.Counts[0], failed = count{N: s.Failed}, append(failed, len(c.Rows)-1)
				}
			}
		}
		c = c.bars()
		for _, n := range failed {
			c.Rows[n].Stack[0].Tone = striped
		}
		if len(c.Rows) > 0 {
			charts = append(charts, c)
		}
	}
	return charts
}

func standingChart(lang *locale.Language, standing map[ident.Region]int64) chart {
	c := chart{ID: "standing", Title: "monitor.standing", Heading: "monitor.region", Series: countSeries}
	for _, region := range everyRegion {
		if total, found := standing[region]; found {
			c.add(regionName(lang, region), total)
		}
	}
	return c.bars()
}

func deliveryChart(lang *locale.Language, deliveries map[ident.Region]tally.Delivery) chart {
	c := chart{ID: "delivery", Title: "monitor.delivery", Heading: "monitor.region", Series: deliverySeries}
	for _, region := range everyRegion {
		if d, found := deliveries[region]; found {
			c.add(regionName(lang, region), d.Acknowledged, d.Waiting, d.Parked)
		}
	}
	return c.draw(0)
}
