package locale

import (
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/nicksnyder/go-i18n/v2/i18n"
)

// Finding is one fault in a locale file. It has no key if it is about the whole file.
type Finding struct{ File, Key, Fault string }

func (f Finding) String() string {
	if f.Key == "" {
		return f.File + ": " + f.Fault
	}
	return f.File + ": " + f.Key + ": " + f.Fault
}

// Check compares a folder's files with the Italian source. With partial, they are overrides that
// may leave keys out. A file that cannot be read at all is an error, beside the others' findings.
func Check(from fs.FS, partial bool) ([]Finding, error) {
	all, err := readWhole(from)
	if err != nil {
		return nil, err
	}
	findings := misnamed(from)
	for _, f := range all.files {
		good, found := f.check(all.source)
		if !partial && f.broken == nil {
			found = append(found, missing(f.name, good, found, all.source)...)
		}
		findings = append(findings, found...)
	}
	return findings, allBroken(all.files)
}

// misnamed finds the files that would be passed over for their ending, as when Notepad adds its own.
func misnamed(from fs.FS) (findings []Finding) {
	entries, _ := fs.ReadDir(from, ".") // It has just been read.
	for _, entry := range entries {
		name := entry.Name()
		if meant := strings.TrimSuffix(strings.ToLower(name), ".txt"); strings.HasSuffix(meant, ".json") && !strings.HasSuffix(name, ".json") {
			findings = append(findings, Finding{name, "", "not read: rename it so that it ends in .json, in small letters"})
		}
	}
	return findings
}

// check returns the texts that are fit to serve, and what is wrong with the others. An empty text
// is not translated yet.
func (f file) check(source texts) (good texts, findings []Finding) {
	if f.misencoded != nil && f.broken == nil {
		findings = append(findings, Finding{f.name, "", f.misencoded.Error()})
	}
	good, seen := texts{}, map[string]bool{}
	for _, message := range f.messages {
		faults := f.faults(message, source[message.ID])
		if seen[message.ID] {
			faults = append(faults, "duplicate key")
			delete(good, message.ID)
		}
		seen[message.ID] = true
		if len(faults) == 0 && message.Other != "" {
			good[message.ID] = message
		}
		for _, fault := range faults {
			findings = append(findings, Finding{f.name, message.ID, fault})
		}
	}
	return good, findings
}

// missing finds the keys that a language has no text for, good or faulty. It may leave out the
// staff's texts, but only all of them.
func missing(name string, good texts, faulty []Finding, source texts) (findings []Finding) {
	own := slices.Collect(maps.Keys(good))
	for _, finding := range faulty {
		own = append(own, finding.Key)
	}
	forStaff := slices.ContainsFunc(own, isForStaff)
	for _, key := range slices.Sorted(maps.Keys(source)) {
		if !slices.Contains(own, key) && (forStaff || !isForStaff(key)) {
			findings = append(findings, Finding{name, key, "missing"})
		}
	}
	return findings
}

// garbled matches letters that were not UTF-8, or that were once read as Windows-1252 and saved again.
var garbled = regexp.MustCompile(`\x{FFFD}|Ã[\x{A0}-\x{BF}]|â€`)

func (f file) faults(message, source *i18n.Message) []string {
	if source == nil {
		return []string{"unused: no page has this key"}
	}
	var found, given []string
	want := placeholders(source.Other)
	for _, one := range forms(message) {
		given = append(given, one.name)
		found = append(found, one.faults(want)...)
	}
	if given == nil {
		return nil
	}
	needed := []string{"other"}
	if slices.Contains(want, "Count") {
		needed = f.plurals
	}
	for _, name := range needed {
		if !slices.Contains(given, name) {
			found = append(found, fmt.Sprintf("missing plural form %q", name))
		}
	}
	if f.tag.String() != Source && message.Hash != "" && message.Hash != hashOf(source) {
		found = append(found, fmt.Sprintf("outdated: the Italian source has changed; revise the text, then set its hash to %q", hashOf(source)))
	}
	return found
}

func (f form) faults(want []string) (found []string) {
	text := *f.text
	if f.name != "other" && slices.Contains(want, "Count") { // "One day" can spell its number out.
		text += "{{.Count}}"
	}
	if have := placeholders(text); !slices.Equal(have, want) {
		found = append(found, fmt.Sprintf("changed placeholders: the form %q has %v, and the source %v", f.name, have, want))
	}
	if strings.ContainsAny(placeholder.ReplaceAllString(text, ""), "{}｛｝") {
		remedy := "this text takes none, so remove the braces"
		if len(want) > 0 {
			remedy = "write it as {{." + strings.Join(want, "}} or {{.") + "}}"
		}
		found = append(found, fmt.Sprintf("broken placeholder in the form %q: %s", f.name, remedy))
	}
	if garbled.MatchString(text) || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }) {
		found = append(found, fmt.Sprintf("garbled letters in the form %q: type them again, and save the file as UTF-8", f.name))
	}
	return found
}
