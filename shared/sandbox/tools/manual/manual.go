// Package manual writes a program's reference page from its help texts, so that the two cannot drift apart.
package manual

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"pregresso/shared/sandbox/tools/program"
)

// Check fails unless the page under docs/ is what the help texts give. With UPDATE_DOCS set, it rewrites the page.
func Check(t *testing.T, parser *kong.Kong, name string) {
	t.Helper()
	root, err := program.Root()
	if err != nil {
		t.Fatal(err)
	}
	path, want := filepath.Join(root, "docs", name), page(parser.Model)
	if os.Getenv("UPDATE_DOCS") != "" {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if have, err := os.ReadFile(path); err != nil || string(have) != want {
		t.Errorf("docs/%s does not match the help texts: run `make docs`", name)
	}
}

func page(app *kong.Application) string {
	var out strings.Builder
	fmt.Fprintf(&out, "# `%s`: commands and settings\n\n<!-- Written from the help texts by `make docs`. -->\n\n%s\n", app.Name, app.Help)

	// A setting can mean something else to another command, and then has a row for each meaning.
	settings, users := map[string]*kong.Flag{}, map[string][]string{}
	collect := func(node *kong.Node, user string) (flags []string) {
		for _, flag := range node.Flags {
			if len(flag.Envs) > 0 {
				meaning := flag.Envs[0] + " " + flag.Help
				settings[meaning], users[meaning] = flag, append(users[meaning], user)
			} else {
				flags = append(flags, "`"+flag.String()+"` "+cell(flag.Help))
			}
		}
		return flags
	}
	collect(app.Node, "all")

	out.WriteString("\n## Commands\n\nAdd `--help` to any of them for more. `--version` prints the version.\n\n| Command | Does | Options |\n|---|---|---|\n")
	for _, command := range app.Leaves(true) {
		usage, details := command.Path(), []string{}
		for _, argument := range command.Positional {
			usage += " " + argument.Summary()
			details = append(details, "`"+argument.Summary()+"` "+cell(argument.Help))
		}
		details = append(details, collect(command, "`"+command.Path()+"`")...)
		fmt.Fprintf(&out, "| `%s` | %s | %s |\n", usage, cell(command.Help), strings.Join(details, "<br>"))
	}

	out.WriteString("\n## Settings\n\n| Variable and flag | For | Meaning | Default |\n|---|---|---|---|\n")
	for _, meaning := range slices.Sorted(maps.Keys(settings)) {
		flag := settings[meaning]
		fmt.Fprintf(&out, "| `%s`<br>`--%s` | %s | %s | %s |\n", flag.Envs[0], flag.Name, strings.Join(users[meaning], ", "), cell(flag.Help), cell(flag.Default))
	}
	return out.String()
}

var cell = strings.NewReplacer("|", `\|`, "\n", " ", "<", "&lt;", "*", `\*`).Replace
