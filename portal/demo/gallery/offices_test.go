package gallery_test

import (
	"regexp"
	"strings"
	"testing"

	"pregresso/portal/demo/gallery"
)

func TestEveryPageThatSendsSomeoneToACounterSaysWhere(t *testing.T) {
	s := newSite(t, "")
	english, _ := s.views.Catalog().Find("en")
	sends := regexp.MustCompile(`(?i)(your|ask the) ASL|\b(at|to) a counter[^:]`)
	checked := 0
	for _, sample := range gallery.Samples() {
		if sample.Staff || strings.HasPrefix(sample.Name, "offices") {
			continue
		}
		page := get(t, s.url+gallery.Path(english, sample))
		if words := sends.FindString(page); words != "" {
			if checked++; !strings.Contains(page, `href="/en/offices`) {
				t.Errorf("%s says %q, and has no link to the list of counters", sample.Name, words)
			}
		}
	}
	if checked == 0 {
		t.Error("no page sends anyone to a counter")
	}
}
