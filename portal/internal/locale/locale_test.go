package locale_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pregresso/portal/internal/locale"
)

func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func language(t *testing.T, code string, files map[string]string) *locale.Language {
	t.Helper()
	catalog, err := locale.Load(locale.Options{Dir: folder(t, files), Pseudo: true})
	if err != nil {
		t.Fatal(err)
	}
	lang, known := catalog.Find(code)
	if !known {
		t.Fatal("no language", code)
	}
	return lang
}

func expectText[S ~string](t *testing.T, got S, want string) {
	t.Helper()
	if string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOneFileAddsALanguageWhoseGapsAreMarkedAsItalian(t *testing.T) {
	persian := language(t, "fa", map[string]string{"fa.json": "\uFEFF" + `{"date.day": "روز", "date.month": ""}`})
	expectText(t, persian.Name+" "+persian.Dir, "فارسی rtl")
	expectText(t, persian.HTML("date.day"), "روز")
	expectText(t, persian.HTML("date.month"), `<span lang="it" dir="ltr">Mese</span>`)
	expectText(t, persian.Text("locked.wait", "Count", 3), "Per proteggere i tuoi dati abbiamo sospeso i tentativi. Riprova tra 3 minuti.")
}

func TestTextsAndValuesStayText(t *testing.T) {
	english := language(t, "en", map[string]string{"en.json": `{"decision.for": "<b>{{ .Code }}</b>"}`})
	expectText(t, english.HTML("decision.for", "Code", "<i>{{.Code}}"), `&lt;b&gt;<bdi>&lt;i&gt;{{.Code}}</bdi>&lt;/b&gt;`)
	expectText(t, english.Text("date.day"), "Day") // The override is key by key.
}

func TestDatesAndPluralsFollowTheLanguage(t *testing.T) {
	closes := time.Date(2024, 6, 30, 22, 0, 0, 0, time.UTC)
	expectText(t, language(t, "it", nil).Deadline(closes), "30 giugno 2024, ore 23:59")
	english := language(t, "en", nil)
	expectText(t, english.Text("start.days_left", "Count", 1), "There is 1 day left: today.")
	expectText(t, english.Number(1234567), "1,234,567")
	expectText(t, language(t, locale.Pseudo, nil).Text("decision.for", "Code", "abc"), "[Dëçïsïøñë për abc ~~~ ~~~]")
}

func TestCheckNamesTheFileAndKeyOfEachFault(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"pl.json: date.dey: unused":                       {"pl.json": `{"date.dey": "Dzień"}`},
		"pl.json: date.day: duplicate":                    {"pl.json": `{"date.day": "Dzień", "date.day": "Doba"}`},
		"pl.json: decision.for: changed placeholders":     {"pl.json": `{"decision.for": "Dla {{.Kod}}"}`},
		"it.json: decision.for: changed placeholders":     {"it.json": `{"decision.for": "Per te"}`},
		"pl.json: date.day: broken placeholder":           {"pl.json": `{"date.day": "{{Dzień"}`},
		`pl.json: locked.wait: missing plural form "few"`: {"pl.json": `{"locked.wait": {"one": "minuta", "many": "{{.Count}}", "other": "{{.Count}}"}}`},
	} {
		findings, err := locale.Check(os.DirFS(folder(t, files)), true)
		if err != nil || len(findings) != 1 || !strings.HasPrefix(findings[0].String(), want) {
			t.Errorf("wanted only %q, got %v, %v", want, findings, err)
		}
	}
	for want, files := range map[string]map[string]string{
		"pl.json: line 2":           {"pl.json": "{\n\"a\" \"b\"}"},
		"polish.json: the name":     {"polish.json": `{}`},
		"pl.json: larger than 1 Mi": {"pl.json": strings.Repeat(" ", 2<<20)},
		"no .json file":             nil,
	} {
		if _, err := locale.Check(os.DirFS(folder(t, files)), true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("wanted %q, got %v", want, err)
		}
	}
}

func TestCheckFindsMissingTextsAndThoseWhoseSourceHasChanged(t *testing.T) {
	dir := folder(t, map[string]string{"pl.json": `{"date.day": "Dzień", "date.month": "Miesiąc", "date.year": ""}`})
	if stamped, err := locale.Stamp(dir); stamped != 2 || err != nil {
		t.Fatalf("stamped %d: %v", stamped, err)
	}
	if err := os.WriteFile(filepath.Join(dir, "it.json"), []byte(`{"date.day": "Giornata"}`), 0o600); err != nil {
		t.Fatal(err)
	}
	findings, err := locale.Check(os.DirFS(dir), false)
	if err != nil {
		t.Fatal(err)
	}
	faults := map[string]string{}
	for _, finding := range findings {
		if finding.File == "pl.json" {
			faults[finding.Key], _, _ = strings.Cut(finding.Fault, ":")
		}
	}
	for key, want := range map[string]string{"date.day": "outdated", "date.month": "", "date.year": "missing", "card.title": "missing", "counter.title": ""} {
		expectText(t, key+" "+faults[key], key+" "+want)
	}
}
