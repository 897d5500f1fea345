package manual_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/program"
)

var (
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	link        = regexp.MustCompile(`\]\(([^):]+)\)`) // A colon would make it another site's.
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\p{L}\p{N}_ -]`)
	shippedPath = regexp.MustCompile("[ `](docs/[\\w./*-]+)")
	sourcePath  = regexp.MustCompile("`((?:portal|worker|shared|templates|static|locales|migrations)/[\\w./*-]*)`")
)

// shipped lays the manual out as the release archives do, and returns that folder and its pages.
func shipped(t *testing.T) (dir string, pages []string) {
	t.Helper()
	dir = t.TempDir()
	if output, err := exec.CommandContext(t.Context(), "make", "-C", checkout(t), "install-manual", "DOCDIR="+dir).CombinedOutput(); err != nil {
		t.Fatalf("make install-manual: %v\n%s", err, output)
	}
	pages, err := filepath.Glob(filepath.Join(dir, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("the manual has no pages (error: %v)", err)
	}
	return dir, append(pages, filepath.Join(dir, "README.md"))
}

func checkout(t *testing.T) string {
	t.Helper()
	root, err := program.Root()
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// inProse returns what the pattern captures in a page, outside its blocks of code.
func inProse(t *testing.T, page string, pattern *regexp.Regexp) (found []string) {
	t.Helper()
	for _, match := range pattern.FindAllStringSubmatch(codeBlock.ReplaceAllString(read(t, page), ""), -1) {
		found = append(found, match[1])
	}
	return found
}

// hasAnchor names headings as GitHub and GitLab do.
func hasAnchor(t *testing.T, page, anchor string) bool {
	t.Helper()
	return slices.ContainsFunc(inProse(t, page, heading), func(title string) bool {
		return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title), ""), " ", "-") == anchor
	})
}

func TestEveryLinkWorksInTheArchive(t *testing.T) {
	_, pages := shipped(t)
	for _, page := range pages {
		for _, target := range inProse(t, page, link) {
			name, anchor, _ := strings.Cut(target, "#")
			path := page
			if name != "" {
				path = filepath.Join(filepath.Dir(page), name)
			}
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which the archive lacks", filepath.Base(page), target)
			} else if anchor != "" && !hasAnchor(t, path, anchor) {
				t.Errorf("%s links to %s, which has no such heading", filepath.Base(page), target)
			}
		}
	}
}

func TestEveryPathThatTheManualNamesExists(t *testing.T) {
	dir, pages := shipped(t)
	for _, page := range pages {
		for pattern, root := range map[*regexp.Regexp]string{shippedPath: dir, sourcePath: checkout(t)} {
			for _, match := range pattern.FindAllStringSubmatch(read(t, page), -1) {
				if found, _ := filepath.Glob(filepath.Join(root, match[1])); len(found) == 0 {
					t.Errorf("%s names %s, which does not exist", filepath.Base(page), match[1])
				}
			}
		}
	}
}

func TestTheIndexListsEveryPage(t *testing.T) {
	dir, pages := shipped(t)
	listed := inProse(t, filepath.Join(dir, "docs", "README.md"), link)
	for _, page := range pages {
		if name := filepath.Base(page); name != "README.md" && !slices.Contains(listed, name) {
			t.Errorf("docs/README.md does not list %s", name)
		}
	}
}
