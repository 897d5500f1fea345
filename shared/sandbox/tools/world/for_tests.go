package world

import (
	"strings"
	"sync"
	"testing"
	"time"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/testdb"
)

// Period is the name of the period that [Test.Open] opens.
const Period = "first"

var build = sync.OnceValues(func() (string, error) { return program.BuildAll("portal", "worker") })

// Test is an installed [World] that ends with its test, and in which a step that fails ends the test.
// The package's TestMain must call testdb.Main.
type Test struct {
	*World
	// Logs is all that the programs have printed. A failed test shows the end of it.
	Logs *program.Buffer
	// Site is the address of the portal that [Test.Portal] started last.
	Site string
	t    testing.TB
}

// ForTest is a world with no people and no period, in which nothing runs yet.
func ForTest(t testing.TB) *Test {
	t.Helper()
	return ForTestOn(t, testdb.URL(t))
}

// ForTestOn is like [ForTest], on a database of the test's own choosing.
func ForTestOn(t testing.TB, databaseURL string) *Test {
	t.Helper()
	w := &Test{Logs: &program.Buffer{}, t: t}
	bin, err := build()
	w.Must(err)
	w.World, err = New(Config{Bin: bin, Dir: t.TempDir(), DatabaseURL: databaseURL, Secret: testdb.Secret, Log: w.Logs})
	w.Must(err)
	t.Cleanup(func() {
		w.Close()
		if logs := w.Logs.String(); t.Failed() {
			t.Log("The programs' last output:\n" + logs[max(0, len(logs)-4000):])
		}
	})
	w.Must(w.Install(t.Context()))
	return w
}

// Open imports people and opens [Period].
func (w *Test) Open(people ...madeup.Person) *Test {
	w.t.Helper()
	w.Must(w.AddPeople(w.t.Context(), people...))
	w.Must(w.OpenPeriod(w.t.Context(), Period))
	return w
}

// Must ends the test on an error.
func (w *Test) Must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// Command runs a command line that must succeed, and returns its output.
func (w *Test) Command(line ...string) string {
	w.t.Helper()
	result := w.Run(w.t.Context(), line...)
	if err := result.Err(); err != nil {
		w.t.Fatalf("%s: %v", strings.Join(line, " "), err)
	}
	return result.Output
}

// Portal serves the portal on a free port, which becomes [Test.Site].
func (w *Test) Portal(settings ...string) *program.Process {
	w.t.Helper()
	address := program.FreeAddress()
	process, err := w.ServePortal(address, settings...)
	w.Must(err)
	w.Site = "http://" + address
	return process
}

// Visitor is a new browser session at [Test.Site].
func (w *Test) Visitor() *Visitor { return NewVisitor(w.Site, nil) }

// Decide takes a person through a whole journey for each choice, and returns the last receipt.
func (w *Test) Decide(person madeup.Person, choices ...string) (receipt Page) {
	w.t.Helper()
	for _, choice := range choices {
		var err error
		receipt, err = w.Visitor().Decide(w.t.Context(), person, choice)
		w.Must(err)
	}
	return receipt
}

// Eventually waits up to two minutes for a condition.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain until " + what)
		}
	}
}
