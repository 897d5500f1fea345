package main

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/world"
)

func TestTheTourExplainsASkippedStepAndARestart(t *testing.T) {
	const skipped, restarted, early = "take step 1 in a new period", "before the demo was restarted", "see step 3"
	listed := []world.Blocked{{ID: wavering.ID, Region: wavering.Region}}
	for want, view := range map[string]pageView{
		early:     {},
		skipped:   {Version: 1, Messages: 9},
		restarted: {Version: 1, BlockList: listed},
	} {
		var page strings.Builder
		view.People = samples()
		if err := templates.ExecuteTemplate(&page, "page.html", view); err != nil {
			t.Fatal(err)
		}
		for _, words := range []string{skipped, restarted, early} {
			if said := strings.Contains(page.String(), words); said != (words == want) {
				t.Errorf("where %q is due, %q is shown: %v", want, words, said)
			}
		}
	}
}
