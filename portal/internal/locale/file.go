package locale

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

const maxFile = 1 << 20

// file is one locale file.
type file struct {
	name    string
	tag     language.Tag
	plurals []string // The forms that the language needs.
	// messages keep their order, and a repeated key is there twice.
	messages []*i18n.Message
	// misencoded is set for a file that is not UTF-8. Its texts without accents are still good.
	misencoded error
	// broken says why there are no messages.
	broken error
}

// readFiles reads every JSON file of a folder, the broken ones too. Each is named by its language tag.
func readFiles(folder fs.FS) ([]file, error) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, err
	}
	var files []file
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".json") && name[0] != '.' {
			f := file{name: name}
			if err := f.read(folder); err != nil {
				f.broken = fmt.Errorf("%s: %w", name, err)
			}
			files = append(files, f)
		}
	}
	return files, nil
}

// allBroken joins the errors of the files that could not be read.
func allBroken(files []file) (err error) {
	for _, f := range files {
		err = errors.Join(err, f.broken)
	}
	return err
}

func readLimited(folder fs.FS, name string) ([]byte, error) {
	source, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	content, err := io.ReadAll(io.LimitReader(source, maxFile+1))
	if len(content) > maxFile {
		return nil, errors.New("larger than 1 MiB")
	}
	return bytes.TrimPrefix(content, []byte("\uFEFF")), err
}

func (f *file) read(folder fs.FS) (err error) {
	if f.tag, err = language.Parse(strings.TrimSuffix(f.name, ".json")); err != nil {
		return errors.New("the name must be a language tag, as in de.json or zh-Hans.json")
	}
	if f.plurals, err = pluralForms(f.tag); err != nil {
		return err
	}
	content, err := readLimited(folder, f.name)
	if err != nil {
		return err
	}
	f.misencoded = checkEncoding(content)
	if f.messages, err = parseMessages(content); err != nil {
		return cmp.Or(f.misencoded, err) // In the wrong encoding, even good syntax can look bad.
	}
	for _, message := range f.messages {
		// Weblate leaves out a form that only fractions take, and go-i18n falls back on it.
		if message.Other == "" && !slices.Contains(f.plurals, "other") {
			message.Other = message.Many
		}
	}
	return nil
}

// parseMessages reads key by key, because decoding into a map would hide a repeated one.
func parseMessages(content []byte) ([]*i18n.Message, error) {
	if err := checkSyntax(content); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(content))
	_, _ = decoder.Token() // The opening brace: the syntax was checked above.
	var messages []*i18n.Message
	for decoder.More() {
		key, _ := decoder.Token()
		end := decoder.InputOffset()
		var value any
		_ = decoder.Decode(&value)
		message, err := i18n.NewMessage(value)
		if err != nil {
			return nil, atLine(content[:end], fmt.Sprintf(`%v: write the text between quotation marks, or as {"other": "the text"}`, key))
		}
		message.ID = fmt.Sprint(key)
		messages = append(messages, message)
	}
	return messages, nil
}

// placeholder is the only template syntax that a text may hold.
var placeholder = regexp.MustCompile(`\{\{\s*\.(\w+)\s*\}\}`)

// placeholders lists the names in a text, sorted.
func placeholders(text string) []string {
	var names []string
	for _, match := range placeholder.FindAllStringSubmatch(text, -1) {
		names = append(names, match[1])
	}
	slices.Sort(names)
	return slices.Compact(names)
}
