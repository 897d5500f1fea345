package locale

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n"
)

// Export copies the built-in files to a folder, for a translator with no checkout. It overwrites nothing.
func Export(dir string) error {
	shipped, err := builtIn()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	for _, f := range append([]file{{name: hashesFile}}, shipped.files...) {
		if _, err := os.Stat(filepath.Join(dir, f.name)); err == nil {
			return fmt.Errorf("%s: %w", filepath.Join(dir, f.name), fs.ErrExist)
		}
	}
	return shipped.write(dir)
}

// Stamp notes, in each translation of a folder whose source is not known, the wording of the Italian
// as it is now. It returns how many it stamped.
func Stamp(dir string) (int, error) {
	all, err := readWhole(os.DirFS(dir))
	if err = errors.Join(err, allBroken(all.files)); err != nil {
		return 0, err
	}
	stamped := 0
	for _, f := range all.files {
		if f.misencoded != nil { // Writing it would lose its accents for good.
			return 0, fmt.Errorf("%s: %w", f.name, f.misencoded)
		}
		for _, message := range f.messages {
			if original := all.source[message.ID]; original != nil && message.Hash == "" && message.Other != "" && f.tag.String() != Source {
				message.Hash = hashOf(original)
				stamped++
			}
		}
	}
	return stamped, all.write(dir)
}

// write puts each message on a line of its own, which keeps a file short and its changes readable.
func (all folder) write(dir string) error {
	current := hashes{}
	for _, f := range all.files {
		lines := make([]string, len(f.messages))
		for i, message := range f.messages {
			lines[i] = fmt.Sprintf("  %s: {%s}", quote(message.ID), strings.Join(fields(message), ", "))
			if message.Hash != "" {
				current[f.translation(message)] = message.Hash
			}
		}
		if err := replace(filepath.Join(dir, f.name), "{\n"+strings.Join(lines, ",\n")+"\n}\n"); err != nil {
			return err
		}
	}
	return replace(filepath.Join(dir, hashesFile), current.String())
}

// replace goes through a second file, so that a full disk cannot cost a translator their work.
func replace(path, content string) error {
	if err := os.WriteFile(path+".new", []byte(content), 0o644); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}

func fields(message *i18n.Message) []string {
	var all []string
	if message.Other == "" {
		all = []string{`"other": ""`}
	}
	for _, field := range append(forms(message), form{"description", &message.Description}, form{"hash", &message.Hash}) {
		if *field.text != "" {
			all = append(all, quote(field.name)+": "+quote(*field.text))
		}
	}
	return all
}

func quote(text string) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // A string always encodes.
	return strings.TrimSpace(out.String())
}
