package metrics_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

const (
	alertRules = "../../docs/deploy/alerts.yml"
	alertCases = "../../docs/deploy/alerts_test.yml"
)

func TestTheAlertsFireWhenTheyShouldAndNotBefore(t *testing.T) {
	if _, err := exec.LookPath("promtool"); err != nil && os.Getenv("CI") == "" {
		t.Skip("promtool is not installed; Debian has it in the package prometheus")
	}
	if output, err := exec.CommandContext(t.Context(), "promtool", "test", "rules", alertCases).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestEveryAlertHasACase(t *testing.T) {
	read := func(path string) string {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	cases := read(alertCases)
	rules := regexp.MustCompile(`- alert: (\w+)`).FindAllStringSubmatch(read(alertRules), -1)
	if len(rules) == 0 {
		t.Error("found no rules")
	}
	for _, rule := range rules {
		if !strings.Contains(cases, `alertname="`+rule[1]+`"`) {
			t.Errorf("no case in %s shows that %s fires", alertCases, rule[1])
		}
	}
}
