package locale_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/portal/internal/locale"
)

// rewrite saves a file as translate-toolkit 3.19 does for Weblate, after change has had its way:
// no hashes, a bare string for a plain text, and no form that only fractions take.
func rewrite(t *testing.T, path string, change func(messages map[string]any)) {
	t.Helper()
	content, err := os.ReadFile(path)
	var messages map[string]any
	if err == nil {
		err = json.Unmarshal(content, &messages)
	}
	if err != nil {
		t.Fatal(err)
	}
	for key, value := range messages {
		if fields, ok := value.(map[string]any); ok {
			if delete(fields, "hash"); len(fields) == 1 {
				messages[key] = fields["other"]
			} else if filepath.Base(path) == "uk.json" {
				delete(fields, "other")
			}
		}
	}
	change(messages)
	content, _ = json.MarshalIndent(messages, "", "    ")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

func outdated(t *testing.T, dir string) string {
	t.Helper()
	findings, err := locale.Check(os.DirFS(dir), true)
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, finding := range findings {
		if !strings.HasPrefix(finding.Fault, "outdated") {
			t.Error(finding)
		}
		all = append(all, finding.File+" "+finding.Key)
	}
	return strings.Join(all, ", ")
}

func TestEveryLanguageSurvivesWeblateWithWhatIsOutdated(t *testing.T) {
	dir := t.TempDir()
	if err := locale.Export(dir); err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "*.json"))
	var want []string
	for _, path := range paths {
		rewrite(t, path, func(map[string]any) {})
		if name := filepath.Base(path); name != "it.json" {
			want = append(want, name+" locked.wait")
		}
	}
	if findings, err := locale.Check(os.DirFS(dir), false); err != nil || len(findings) > 0 {
		t.Fatal(findings, err)
	}
	rewrite(t, filepath.Join(dir, "it.json"), func(messages map[string]any) {
		messages["locked.wait"].(map[string]any)["other"] = "Aspetta {{.Count}} minuti."
	})
	expectText(t, outdated(t, dir), strings.Join(want, ", "))
	if stamped, err := locale.Stamp(dir); stamped != 0 || err != nil {
		t.Errorf("stamped %d: %v", stamped, err)
	}
	expectText(t, outdated(t, dir), strings.Join(want, ", "))
}

func TestAPluralWithoutOtherIsServed(t *testing.T) {
	ukrainian := language(t, "uk", map[string]string{"uk.json": `{"locked.wait": {"one": "{{.Count}} a", "few": "{{.Count}} b", "many": "{{.Count}} c"}}`})
	for count, want := range map[int]string{21: "21 a", 3: "3 b", 11: "11 c"} {
		expectText(t, ukrainian.Text("locked.wait", "Count", count), want)
	}
}

func TestATextRevisedInWeblateIsNoLongerOutdated(t *testing.T) {
	dir := folder(t, map[string]string{"it.json": `{}`, "pl.json": `{"date.day": "Dzień", "date.month": "Miesiąc"}`})
	if _, err := locale.Stamp(dir); err != nil {
		t.Fatal(err)
	}
	rewrite(t, filepath.Join(dir, "pl.json"), func(map[string]any) {})
	rewrite(t, filepath.Join(dir, "it.json"), func(m map[string]any) { m["date.day"], m["date.month"] = "Giornata", "Mensilità" })
	expectText(t, outdated(t, dir), "pl.json date.day, pl.json date.month")
	rewrite(t, filepath.Join(dir, "pl.json"), func(m map[string]any) { m["date.day"] = "Doba" })
	expectText(t, outdated(t, dir), "pl.json date.month")
}
