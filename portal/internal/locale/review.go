package locale

import (
	"maps"
	"slices"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n"
)

// Entry is one key, as a translator needs to see it.
type Entry struct {
	Key, Description string
	// Italian and Text have a line for each plural form. Text is what is served, unless that is the Italian.
	Italian, Text []string
	// Faults are as [Check] words them: missing, outdated and so on.
	Faults []string
}

// Review lists the keys that a language has or needs, and any of its own that no page has.
func (c *Catalog) Review(lang *Language) (entries []Entry) {
	own, findings := c.texts[lang.Code], c.findings[lang.Code]
	faults := map[string][]string{}
	for _, finding := range slices.Concat(findings, missing("", own, findings, c.texts[Source])) {
		faults[finding.Key] = append(faults[finding.Key], finding.Fault)
	}
	delete(faults, "")
	shipped, _ := builtIn() // The catalog was made from it.
	keys := slices.AppendSeq(slices.Collect(maps.Keys(own)), maps.Keys(faults))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		entry := Entry{Key: key, Italian: lines(c.texts[Source][key]), Text: lines(own[key]), Faults: faults[key]}
		if source := shipped.source[key]; source != nil {
			entry.Description = source.Description
		}
		entries = append(entries, entry)
	}
	return entries
}

// FileFaults says which files of [Options.Dir] cannot be read, or are in the wrong encoding.
func (c *Catalog) FileFaults() (faults []string) {
	for _, f := range c.own {
		if f.broken != nil {
			faults = append(faults, f.broken.Error())
		} else if f.misencoded != nil {
			faults = append(faults, Finding{File: f.name, Fault: f.misencoded.Error()}.String())
		}
	}
	return faults
}

func lines(message *i18n.Message) (all []string) {
	if message == nil {
		return nil
	}
	for _, f := range forms(message) {
		all = append(all, f.name+": "+*f.text)
	}
	if len(all) == 1 {
		all[0] = strings.TrimPrefix(all[0], "other: ")
	}
	return all
}
