package modeltest

import (
	"cmp"
	"flag"
	"log/slog"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/testdb"
)

// The command line overrides these. For a longer search: -rapid.seed=0 -rapid.checks=500.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"seed": "1", "checks": "6", "steps": "60", "nofailfile": "true"} {
		if err := flag.Set("rapid."+name, value); err != nil {
			panic(err)
		}
	}
	slog.SetDefault(slog.New(slog.DiscardHandler))
	testdb.Main(m)
}

func TestRandomHistoriesFollowTheRules(t *testing.T) { checkHistories(t) }

func checkHistories(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		h := newHistory(rt, newProduct(oneHistory{t, rt}))
		rt.Repeat(map[string]func(*rapid.T){
			"":                 h.compare,
			"decisions":        h.decisions,
			"wait":             h.wait,
			"wait and decide":  func(t *rapid.T) { h.wait(t); h.decisions(t) },
			"wait and work":    func(t *rapid.T) { h.wait(t); h.work(t) },
			"add a period":     h.addPeriod,
			"extend a period":  h.extend,
			"import changes":   h.changeRecords,
			"trouble a region": h.troubleRegion,
			"seal only":        h.sealOnly,
			"work":             h.work,
		})

		h.letEverythingEnd()
		h.work(rt)
		h.compare(rt)
		h.checkPromise(rt)
	})
}

// letEverythingEnd passes the end of every window, and has every region recover.
func (h *history) letEverythingEnd() {
	h.today = max(h.today, h.periods[len(h.periods)-1].end) + 120
	h.tick()
	for region := range h.faults {
		h.regions[region].Misbehave(regions.None)
	}
	clear(h.faults)
}

func (h *history) compare(t *rapid.T) {
	sameEntries(t, "notifications", h.product.notifications(), h.model.notifications())
	sameEntries(t, "block list", h.blockList(), h.list)
	standings := h.standings(t)
	for _, who := range h.people {
		for _, id := range who.codes {
			if got, want := string(standings[id]), h.verdict(who); got != want {
				t.Fatalf("on day %d, %s is %s, want %s", h.today, id, got, want)
			}
		}
	}
}

// checkPromise trusts nothing of the model but its list of receipts: whoever saw one has their last
// decision honoured, under every code, by the region that now assists them.
func (h *history) checkPromise(t *rapid.T) {
	standings, list, notifications := h.standings(t), h.blockList(), h.product.notifications()
	for _, who := range h.people {
		want := map[bool]consent.Standing{true: consent.Blocked, false: consent.Free}[who.opposes()]
		for _, id := range who.codes {
			listed := slices.ContainsFunc(list, func(e entry) bool { return e.id == id && e.region == who.region })
			if standings[id] != want || listed != who.opposes() {
				t.Fatalf("in the end %s is %s (listed: %t), want %s", id, standings[id], listed, want)
			}
		}
		told := slices.ContainsFunc(notifications, func(e entry) bool { return slices.Contains(who.codes, e.id) && e.region == who.region })
		if who.opposes() && !told {
			t.Fatalf("region %s never heard of %s", who.region, who.id())
		}
	}
}

func (h *history) standings(t *rapid.T) map[ident.ID]consent.Standing {
	var ids []ident.ID
	for _, who := range h.people {
		ids = append(ids, who.codes...)
	}
	standings, err := h.register.Standings(t.Context(), ids)
	h.must(err)
	return standings
}

func sameEntries(t *rapid.T, what string, got, want []entry) {
	order := func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(a.region, b.region), cmp.Compare(a.since, b.since))
	}
	slices.SortFunc(got, order)
	slices.SortFunc(want, order)
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}
