package monitor

import (
	"strings"
	"testing"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/tally"
)

func english(t *testing.T) *locale.Language {
	t.Helper()
	views, err := web.NewViews(web.Look{}, "http://portal.example")
	if err != nil {
		t.Fatal(err)
	}
	lang, _ := views.Catalog().Find("en")
	return lang
}

// decide adds n decisions on a day of May 2024: at an office, or online if there is none.
func (all *figures) decide(n int64, value string, day int, region ident.Region, office string) *figures {
	key := tally.Key{Day: rome.Date{Year: 2024, Month: 5, Day: day}, Region: region, Via: consent.ViaCard, Kind: "decision", Outcome: value}
	counts := sums{}.plus(tally.Line{Key: key, Total: n})
	if office != "" {
		key.Via = consent.ViaCounter
		all.Offices = append(all.Offices, tally.Office{Code: office, Region: region, Opposed: counts.Opposed, Revoked: counts.Revoked})
	}
	all.Lines = append(all.Lines, tally.Line{Key: key, Total: n})
	all.Usage = append(all.Usage, tally.Usage{Use: tally.Use{Via: key.Via, Language: "it", Step: tally.Answered}, Total: n})
	all.Standing[region] += counts.Opposed - counts.Revoked
	return all
}

func nothing() *figures {
	return &figures{Report: tally.Report{Standing: map[ident.Region]int64{}}}
}

func TestOneTableDoesNotGiveAwayWhatAnotherHides(t *testing.T) {
	lang := english(t)
	fourOffices := func(all *figures, values ...string) *figures {
		for i, office := range []string{"a", "b", "c", "d"} {
			all.decide(1, values[i%len(values)], 1, "030", office)
		}
		return all
	}
	offices := func(v view) chart { return v.Offices }
	for name, c := range map[string]struct {
		all      *figures
		table    func(view) chart
		withheld bool
	}{
		"the days add up to 8 or more, so two standing counts are 4 each": {
			nothing().decide(4, "opposed", 1, "030", "").decide(1, "opposed", 1, "120", "").
				decide(1, "opposed", 2, "120", "").decide(1, "opposed", 3, "120", "").decide(1, "opposed", 4, "120", ""),
			func(v view) chart { return v.Opposing }, true,
		},
		"four offices share their region's fewer than 5": {fourOffices(nothing().decide(52, "opposed", 1, "120", "e"), "opposed"), offices, true},
		"four cells share the counter's fewer than 5 answers": {
			fourOffices(nothing().decide(52, "opposed", 1, "030", "").decide(21, "revoked", 1, "030", ""), "opposed", "revoked"), offices, true,
		},
		"four offices of a busy region tell nothing": {fourOffices(nothing().decide(52, "opposed", 1, "030", "e"), "opposed"), offices, false},
	} {
		if got := c.table(newView(lang, filter{National: true}, *c.all)).Withheld; got != c.withheld {
			t.Errorf("%s: withheld is %v", name, got)
		}
	}
}

func TestTheOrderOfThePublishedRowsDoesNotRankHiddenCounts(t *testing.T) {
	lang := english(t)
	file := func(totals ...int64) string {
		all := nothing()
		for i, step := range []string{"locked", "closed", "stale", "error"} {
			all.Usage = append(all.Usage, tally.Usage{Use: tally.Use{Via: consent.ViaCard, Language: "it", Step: "monitor.outcome." + step}, Total: totals[i]})
		}
		return string(publishable(lang, filter{}, *all))
	}
	if a, b := file(1, 2, 3, 4), file(4, 3, 2, 1); a != b || strings.Count(a, "fewer than 5") != 4 {
		t.Errorf("these should be the same four hidden counts:\n%s\n%s", a, b)
	}
}
