package locale_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"pregresso/portal/internal/locale"
)

func TestTheCheckNamesAMisnamedFileAndTheRightPlaceholder(t *testing.T) {
	findings, err := locale.Check(fstest.MapFS{
		"en.json": {Data: []byte(`{"decision.for": "For {.Code}"}`)}, "ro.json.txt": {}, "sq.JSON": {}, "en.json.bak": {},
	}, true)
	report := fmt.Sprint(findings)
	for _, want := range []string{"ro.json.txt: not read", "sq.JSON: not read", "write it as {{.Code}}"} {
		if err != nil || !strings.Contains(report, want) || strings.Contains(report, ".bak") {
			t.Errorf("got %s (%v), want %q", report, err, want)
		}
	}
}
