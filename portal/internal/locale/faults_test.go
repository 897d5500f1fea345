package locale_test

import (
	"bytes"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/portal/internal/locale"
)

func TestASyntaxErrorGivesItsLineAndWhatToDo(t *testing.T) {
	for content, want := range map[string]string{
		"{\n\"a\": \"x\"\n\n\"b\": \"y\"\n}":  "line 2: a comma is missing at the end",
		"{\n\"a\": \"x\",\n}":                 "line 2: remove the last comma",
		"{\n\"a\": \"x\",,\n}":                "line 2: there is a comma too many",
		"{\r\n\"a\": \"x,\r\n\"b\": \"y\"\n}": "line 2: the closing quotation mark",
		"{\n\"a\": \"di \"sì\" ora\"\n}":      `line 2: a comma is missing, or a quotation mark (") stands inside`,
		"{\n\"a\": “x”\n}":                    "line 2: put each key and each text between straight",
		"{\n'a': 'x'\n}":                      "line 2: put each key and each text between straight",
		"{\n\"a\": testo\n}":                  "line 2: put each key and each text between straight",
		"{\n\"a\" \"x\"\n}":                   "line 2: a colon",
		"{\n\"a\": \"l\\'ora\"\n}":            "line 2: remove the backslash",
		"{\n\"a\": \"\\u12\"\n}":              "line 2: remove the backslash",
		"{\n\"a\": \"x\ty\"\n}":               "line 2: the text holds a tab",
		"{\n// nota\n}":                       "line 2: remove the comment",
		"{\n<<<<<<< HEAD\n}":                  "line 2: a merge has left",
		"{\n\"a\": \"x\"},\n\"b\": \"y\"\n}":  "line 2: a } closes the file here",
		"{\n\"a\": \"x\"\n\n":                 "line 2: the file ends too early",
		"{\n\"a\": 5\n}":                      "line 2: a: write the text between quotation marks",
		"{\n\"a\": {\"b\": {}}\n}":            "line 2: a: write the text between quotation marks",
		"\n[]":                                "line 2: the file must begin with {",
		"null":                                "line 1: the file must begin with {",
		"":                                    "line 1: the file must begin with {",
		"\xff\xfe{\x00}\x00":                  "line 1: the file is saved as UTF-16",
	} {
		if _, err := locale.Check(os.DirFS(folder(t, map[string]string{"pl.json": content})), true); err == nil || !strings.HasPrefix(err.Error(), "pl.json: "+want) {
			t.Errorf("%q: wanted %q, got %v", content, want, err)
		}
	}
}

func TestAFileInWindows1252IsNamedAndNeitherServedNorRewritten(t *testing.T) {
	files := map[string]string{"fr.json": "{\"date.day\": \"Le jour\",\n\"date.year\": \"L'ann\xe9e\"}"}
	dir := folder(t, files)
	findings, err := locale.Check(os.DirFS(dir), true)
	if err != nil || len(findings) == 0 || !strings.HasPrefix(findings[0].String(), "fr.json: line 2: the file seems to be saved as Windows-1252") {
		t.Errorf("got %v, %v", findings, err)
	}
	french := language(t, "fr", files)
	expectText(t, french.Text("date.day")+", "+french.Text("date.year"), "Le jour, Année")

	_, err = locale.Stamp(dir)
	if kept, _ := os.ReadFile(filepath.Join(dir, "fr.json")); err == nil || string(kept) != files["fr.json"] {
		t.Errorf("stamping gave %v and left %q", err, kept)
	}
}

func TestATextThatFailsTheCheckIsLoggedAndNeverServed(t *testing.T) {
	var log bytes.Buffer
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&log, nil)))
	for _, text := range []string{
		`"X {.Code}"`, `"X {{Code}}"`, `"X {{.code}}"`, `"X"`, `"X {{.Code}} {.Code}"`, `"X {{.Code}}}"`, `"X {{.Code}} {{printf 1}}"`,
		`"X Ã¨ {{.Code}}"`, `"X \u0000 {{.Code}}"`, `{"one": "X {{.Code}}"}`, `{"other": "X {{.Code}}", "hash": "0ld"}`,
		`"X {{.Code}}", "decision.for": "X2 {{.Code}}"`,
	} {
		for code, fallback := range map[string]string{"en": "en", "it": "it", "pl": "it"} {
			if code == "it" && strings.Contains(text, "hash") {
				continue // The source cannot be outdated.
			}
			log.Reset()
			lang := language(t, code, map[string]string{code + ".json": `{"date.day": "Good", "decision.for": ` + text + `}`})
			expectText(t, lang.Text("decision.for", "Code", "A"), language(t, fallback, nil).Text("decision.for", "Code", "A"))
			expectText(t, lang.Text("date.day"), "Good")
			if !strings.Contains(log.String(), "file="+code+".json key=decision.for") {
				t.Errorf("%s in %s: the log has %q", text, code, &log)
			}
		}
	}
}

func TestRomanianAndAlbanianHaveTheirPlurals(t *testing.T) {
	romanian := language(t, "ro", map[string]string{"ro.json": `{"locked.wait": {"one": "un minut", "few": "{{.Count}} minute", "other": "{{.Count}} de minute"}}`})
	for count, want := range map[int]string{1: "un minut", 19: "19 minute", 20: "20 de minute", 101: "101 minute"} {
		expectText(t, romanian.Text("locked.wait", "Count", count), want)
	}
	albanian := language(t, "sq", map[string]string{"sq.json": `{"locked.wait": {"one": "një minutë", "other": "{{.Count}} minuta"}}`})
	expectText(t, albanian.Text("locked.wait", "Count", 1)+", "+albanian.Text("locked.wait", "Count", 2), "një minutë, 2 minuta")
}
