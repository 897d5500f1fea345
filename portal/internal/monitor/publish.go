package monitor

import (
	"slices"
	"strconv"

	"pregresso/portal/internal/locale"
)

// publishable writes the page's tables of decisions and visits, with every count masked. It crosses
// no table with another, and leaves out transactions, as each further sum would say more of the hidden counts.
func publishable(lang *locale.Language, f filter, all figures) []byte {
	v, t := newView(lang, f, all), lang.Text
	scope, since := t("monitor.national"), ""
	if f.Region != "" {
		scope = lang.Region(f.Region)
	}
	if f.Days > 0 {
		since = dayCell(f.since(all.At))
	}
	var out sheet
	out.write(t("monitor.region"), t("monitor.public.from"), t("monitor.public.to"), t("monitor.public.table"),
		t("monitor.public.row"), t("monitor.public.detail"), t("monitor.measure"), t("monitor.count"))
	v.Users.Title, v.Regions.Title = "monitor.public.by_path", "monitor.public.by_region"
	rank(v.Obstacles.Rows, mask)
	for _, c := range []chart{v.Decisions.Chart, v.Users, v.Regions, v.Offices, v.Opposing, v.Funnel, v.Languages, v.Obstacles} {
		from := since
		if c.ID == v.Opposing.ID {
			from = "" // What stands does not depend on the days.
		}
		write := func(label, detail string, values []int64) {
			for i, s := range c.Series {
				if !slices.Contains(transactionSeries, s) {
					out.write(scope, from, dayCell(all.today()), t(c.Title), label, detail, t(s.Key), mask(values[i]).text(lang))
				}
			}
		}
		if !c.Withheld {
			for _, r := range c.Rows {
				write(r.Label, r.Detail, r.Values)
			}
		}
		if len(c.Rows) > 0 && !c.Partial {
			write(t("monitor.total"), "", c.sums())
		}
	}
	return out.bytes()
}

func (c count) text(lang *locale.Language) string {
	if c.Few {
		return lang.Text("monitor.few")
	}
	return strconv.FormatInt(c.N, 10)
}
