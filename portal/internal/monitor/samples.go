package monitor

import (
	"slices"
	"time"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/tally"
)

// Samples are the report's states, for the gallery.
func Samples() []web.Sample {
	sample := func(name string, f filter, regions ...ident.Region) web.Sample {
		build := func(lang *locale.Language) any { return newView(lang, f, sampleFigures(regions)) }
		return web.Sample{Name: name, Page: reportPage, View: build, SignedIn: true, Staff: true}
	}
	return []web.Sample{
		sample("monitor", filter{National: true}, ident.Regions()...),
		sample("monitor-region", filter{Region: "030", Days: 90}, "030"),
		{Name: "monitor-few", Page: reportPage, View: sampleOfFew, SignedIn: true, Staff: true},
		sample("monitor-empty", filter{National: true}),
		sample("monitor-errors", filter{National: true, Form: web.Form{}.With("days", "monitor.filter.bad_days")}),
	}
}

// sampleFigures makes up a period of 70 days that ends in a rush, and a delivery that is under way.
func sampleFigures(regions []ident.Region) figures {
	opens := rome.Date{Year: 2024, Month: 4, Day: 22}
	all := figures{Report: tally.Report{Standing: map[ident.Region]int64{}}, Deliveries: map[ident.Region]tally.Delivery{}, At: opens.Add(0, 70).Start().Add(9 * time.Hour)}
	if len(regions) > 0 {
		all.Usage, all.Offices = sampleVisits(int64(len(regions)))
	}
	shares := map[[2]string]int{
		{"sign_in", "ok"}: 150, {"sign_in", "no_match"}: 22, {"sign_in", "invalid"}: 14, {"sign_in", "no_cover"}: 3, {"sign_in", "locked"}: 1,
		{"decision", "opposed"}: 100, {"decision", "revoked"}: 6, {"decision", "repeated"}: 4, {"decision", "invalid"}: 9, {"decision", "stale"}: 1,
	}
	for r, region := range regions {
		for day := range 70 {
			for v, via := range slices.DeleteFunc(slices.Clone(vias), func(via consent.Via) bool { return via == "" }) {
				rush := (2 + day*day*day/16000 + day*5%7) * (1 + (r*7+4)%11)
				for what, share := range shares {
					line := tally.Line{Key: tally.Key{Day: opens.Add(0, day), Region: region, Via: via, Kind: what[0], Outcome: what[1]}}
					if line.Total = int64(rush * share / (40 + 60*v)); line.Total > 0 {
						all.Lines = append(all.Lines, line)
					}
					all.Standing[region] += line.Total * map[string]int64{"opposed": 1, "revoked": -1}[line.Outcome]
				}
			}
		}
		owed := all.Standing[region]
		waiting, parked := owed*int64(max(0, (r+4)%5-2))/5, owed*int64(r%9/8)/10
		all.Deliveries[region] = tally.Delivery{Acknowledged: owed - waiting - parked, Waiting: waiting, Parked: parked}
	}
	return all
}

func sampleVisits(scale int64) (usage []tally.Usage, offices []tally.Office) {
	add := func(via consent.Via, language, step, field string, total int64) {
		usage = append(usage, tally.Usage{Use: tally.Use{Via: via, Language: language, Step: step, Field: field}, Total: scale * total})
	}
	for v, via := range vias[:len(vias)-1] {
		for language, visits := range map[string]int64{"it": 4100, "en": 230, "de": 170, "ar": 90} {
			add(via, language, tally.Entered, "", visits/int64(1+v))
			add(via, language, tally.Answered, "", visits/int64(1+v)*int64(92-5*v)/100)
			add(via, language, tally.Stopped, "", visits/30)
		}
	}
	add(consent.ViaCard, "it", "card.no_match", "", 412)
	add(consent.ViaCard, "it", "problem.card_length", "card_number", 263)
	add(consent.ViaSPID, "it", "auth.failed.timeout", "", 97)
	add(consent.ViaSTP, "ar", "problem.stp_length", "stp_code", 31)
	return usage, []tally.Office{{Code: "030901", Name: "ASL di prova Nord", Opposed: 318, Revoked: 12}, {Code: "030902", Name: "ASL di prova Sud", Opposed: 3}}
}

// sampleOfFew has one decision in each of four regions, which a table by region would give away.
func sampleOfFew(lang *locale.Language) any {
	all := sampleFigures(nil)
	for _, region := range ident.Regions()[:4] {
		all.Lines = append(all.Lines, tally.Line{Key: tally.Key{Day: all.today(), Region: region, Via: consent.ViaCard, Kind: "decision", Outcome: "opposed"}, Total: 1})
		all.Standing[region] = 1
	}
	return newView(lang, filter{National: true}, all)
}
