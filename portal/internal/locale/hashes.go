package locale

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n"
)

// hashesFile keeps a copy of a folder's hashes, because Weblate drops them from the files that it writes.
const hashesFile = "hashes.txt"

const hashesHeading = "# Written by `portal locales stamp`: a key, the hash of an Italian wording, and the translations made from it.\n"

// hashes says which Italian wording each translation was made from. A translation is known by its
// own wording, so one that has been revised since is not here.
type hashes map[translation]string

// translation is a key and, as "de:1a2b3c4d", a language's wording of it.
type translation struct{ key, wording string }

// hashOf names the wording of a source text.
func hashOf(source *i18n.Message) string { return digest(forms(source)) }

func digest(all []form) string {
	sum := sha256.New()
	for _, f := range all {
		fmt.Fprintln(sum, f.name, *f.text)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:4])
}

// translation leaves out the plural forms that Weblate would.
func (f file) translation(message *i18n.Message) translation {
	kept := forms(message)
	if len(kept) > 1 {
		kept = slices.DeleteFunc(kept, func(one form) bool { return !slices.Contains(f.plurals, one.name) })
	}
	return translation{message.ID, f.tag.String() + ":" + digest(kept)}
}

// read adds a folder's copy, if it has one.
func (h hashes) read(folder fs.FS) error {
	content, err := readLimited(folder, hashesFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w", hashesFile, err)
	}
	for line := range strings.Lines(string(content)) {
		if words := strings.Fields(line); len(words) > 2 && words[0] != "#" {
			for _, wording := range words[2:] {
				h[translation{words[0], wording}] = words[1]
			}
		}
	}
	return nil
}

// exchange notes the hashes that files have, and gives back those that they have lost.
func (h hashes) exchange(files []file) {
	for _, f := range files {
		for _, message := range f.messages {
			if known := f.translation(message); message.Hash == "" {
				message.Hash = h[known]
			} else {
				h[known] = message.Hash
			}
		}
	}
}

func (h hashes) String() string {
	wordings := map[string][]string{}
	for known, hash := range h {
		wordings[known.key+" "+hash] = append(wordings[known.key+" "+hash], known.wording)
	}
	lines := []string{hashesHeading}
	for _, start := range slices.Sorted(maps.Keys(wordings)) {
		slices.Sort(wordings[start])
		lines = append(lines, start+" "+strings.Join(wordings[start], " ")+"\n")
	}
	return strings.Join(lines, "")
}
