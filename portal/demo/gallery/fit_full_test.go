//go:build full

package gallery_test

import (
	"testing"

	"pregresso/portal/internal/locale"
)

func TestFullTheStartPageAndTheCounterFitInEveryLanguage(t *testing.T) {
	var codes []string
	for _, lang := range newSite(t, "").views.Catalog().Languages() {
		if lang.Code != locale.Pseudo {
			codes = append(codes, lang.Code)
		}
	}
	checkWaysIn(t, codes...)
	checkCounterFits(t, codes...)
}
