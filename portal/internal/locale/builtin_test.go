package locale

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheBuiltInFilesAreCompleteDescribedAndStamped(t *testing.T) {
	dir := t.TempDir()
	if err := Export(dir); err != nil {
		t.Fatal(err)
	}
	if Export(dir) == nil {
		t.Error("a second export overwrote the first")
	}
	findings, err := Check(os.DirFS(dir), false)
	if err != nil || len(findings) > 0 {
		t.Errorf("%v, %v", findings, err)
	}
	shipped, err := builtIn()
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range shipped.files {
		for _, message := range f.messages {
			if isSource := f.tag.String() == Source; isSource && message.Description == "" || !isSource && message.Hash == "" {
				t.Errorf("%s: %s needs a description if it is Italian, and else a hash", f.name, message.ID)
			}
		}
	}
}

func TestTheCodeUsesEveryKeyAndNoOther(t *testing.T) {
	shipped, err := builtIn()
	if err != nil {
		t.Fatal(err)
	}
	source, areas := shipped.source, map[string]bool{}
	for key := range source {
		areas[key[:strings.Index(key, ".")]] = true
	}

	// A literal that ends in a dot or an underscore is a family, which the code completes.
	literal, used := regexp.MustCompile(`"([a-z_]+)\.([a-z0-9_.]*)"`), map[string]bool{}
	root := os.DirFS("../../..")
	for _, top := range []string{"portal/internal", "templates", "shared/ident"} {
		err := fs.WalkDir(root, top, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
				return err
			}
			content, err := fs.ReadFile(root, path)
			for _, match := range literal.FindAllStringSubmatch(string(content), -1) {
				name, found := strings.Trim(match[0], `"`), false
				for key := range source {
					if key == name || strings.ContainsAny(name[len(name)-1:], "._") && strings.HasPrefix(key, name) {
						used[key], found = true, true
					}
				}
				if !found && areas[match[1]] && match[2] != "html" {
					t.Errorf("%s: no text has the key %s", path, name)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for key := range source {
		if !used[key] {
			t.Errorf("nothing uses the key %s", key)
		}
	}
}
