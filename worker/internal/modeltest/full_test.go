//go:build full

package modeltest

import (
	"flag"
	"testing"
)

func TestFullManyMoreHistoriesFollowTheRules(t *testing.T) {
	if err := flag.Set("rapid.checks", "60"); err != nil {
		t.Fatal(err)
	}
	checkHistories(t)
	checkMistakes(t)
}
