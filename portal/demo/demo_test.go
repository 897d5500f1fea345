package main

import (
	"bytes"
	"crypto/rand"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/world"
)

func TestMain(m *testing.M) {
	defer browser.Close()
	m.Run()
}

// running is a demo that has printed its addresses.
type running struct {
	*program.Process
	portal, page string
	// mark is in the environment of the demo, and so of all that it starts.
	mark string
}

func demoProgram(t *testing.T) program.Program {
	t.Helper()
	bin, err := program.BuildAll("portal", "worker", "portal/demo")
	if err != nil {
		t.Fatal(err)
	}
	return program.Program{Path: filepath.Join(bin, "demo")}
}

func startDemo(t *testing.T, data string) running {
	t.Helper()
	mark := "DEMO_TEST=" + rand.Text()
	process, err := demoProgram(t).With(mark).Start("--listen", "127.0.0.1:0", "--data", data)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { process.Stop() })
	world.Eventually(t, "the demo is running", func() bool {
		select {
		case <-process.Done():
			t.Fatal(process.Stop().Err())
		default:
		}
		return strings.Contains(process.Output.String(), "Ctrl-C")
	})
	addresses := regexp.MustCompile(`http://[\d.:]+`).FindAllString(process.Output.String(), 2)
	return running{process, addresses[0], addresses[1], mark}
}

// processes lists the demo and those it started. It is empty where there is no /proc.
func (r running) processes() (commands []string) {
	all, _ := filepath.Glob("/proc/[0-9]*")
	for _, process := range all {
		if environment, _ := os.ReadFile(process + "/environ"); bytes.Contains(environment, []byte(r.mark)) {
			command, _ := os.ReadFile(process + "/comm")
			commands = append(commands, strings.TrimSpace(string(command)))
		}
	}
	return commands
}

func TestTheDemoPageShowsTheWholeJobAndStartsAfresh(t *testing.T) {
	page := browser.New(t, browser.Options{})
	demo, people := startDemo(t, t.TempDir()), samples()
	for _, person := range people {
		reached, err := world.NewVisitor(demo.portal, nil).Decide(t.Context(), person.Person, world.Oppose)
		if turnedAway := reached.Code == http.StatusForbidden; turnedAway != (person.Title == "Without cover") || err != nil && !turnedAway {
			t.Errorf("%s: status %d, error %v", person.Title, reached.Code, err)
		}
		if !strings.Contains(demo.Output.String(), string(person.ID)) {
			t.Errorf("%s is not printed", person.Title)
		}
	}

	page.Go(demo.page)
	page.ClickText("End the period now")
	page.WaitText("Block list, version 1")
	for _, table := range []string{"received", "blocklist"} {
		text := page.Text("[aria-labelledby=" + table + "]")
		for _, person := range people {
			// Those with a personal window still have time to change their mind.
			want := person.DiedOn.IsZero() && person.Title != "New adult" && person.Title != "Reactivated cover"
			if strings.Contains(text, string(person.ID)) != want {
				t.Errorf("%s in the table %s: want %v", person.Title, table, want)
			}
		}
	}
	page.Axe()
	page.Screenshot("demo")
	page.Resize(320, 640)
	page.Screenshot("demo-narrow")
	if browser.Eval[bool](page, `document.documentElement.scrollWidth > 320`) {
		t.Error("the page is wider than a narrow screen")
	}

	page.ClickText("Open a new period")
	page.WaitText("demo-2 is open")
	page.ClickText("Start afresh")
	page.WaitText("demo-1 is open")
	again, err := world.NewVisitor(demo.portal, nil).SignIn(t.Context(), people[0].Person)
	if err != nil || again.Standing() != "none" || page.Has("[aria-labelledby=received], [aria-labelledby=blocklist]") {
		t.Errorf("the fresh start kept something: standing %q, error %v", again.Standing(), err)
	}
}

func TestTheDemoLeavesNothingRunningAndCarriesOnFromItsData(t *testing.T) {
	data, person := t.TempDir(), samples()[0].Person
	demo := startDemo(t, data)
	if started := demo.processes(); len(started) == 0 {
		t.Skip("this system does not list processes in /proc")
	} else if len(started) < 4 {
		t.Fatalf("the demo, the database, the portal and the worker are not all among %v", started)
	}
	if _, err := world.NewVisitor(demo.portal, nil).Decide(t.Context(), person, world.Oppose); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"another demo is using":  {"--listen", "127.0.0.1:0", "--data", data},
		"address already in use": {"--listen", strings.TrimPrefix(demo.portal, "http://")},
	} {
		if second := demoProgram(t).Run(t.Context(), args...); second.Code == 0 || !strings.Contains(second.Output, want) {
			t.Errorf("a second demo should say %q: %v", want, second)
		}
	}
	demo.Kill()
	world.Eventually(t, "all that the killed demo started has ended", func() bool { return len(demo.processes()) == 0 })

	demo = startDemo(t, data)
	if page, err := world.NewVisitor(demo.portal, nil).SignIn(t.Context(), person); err != nil || page.Standing() != "opposed" {
		t.Errorf("after a restart: standing %q, error %v", page.Standing(), err)
	}
	if err := demo.Stop().Err(); err != nil || len(demo.processes()) > 0 {
		t.Errorf("after SIGTERM: error %v, still running %v", err, demo.processes())
	}
}
