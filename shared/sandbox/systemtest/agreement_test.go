package systemtest

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

// everyService is the command lines that look people up. None is meant to get as far as listening.
var everyService = []string{
	"PREGRESSO_LISTEN=127.0.0.1:0 PREGRESSO_PUBLIC_URL=http://127.0.0.1 portal serve",
	"worker run", "worker once", "worker retention", "PREGRESSO_GATE_LISTEN=127.0.0.1:0 worker gate",
}

// stopsWith runs command lines that must each end with an exit code and a text.
func stopsWith(t *testing.T, w *world.Test, code int, text string, settings []string, lines ...string) {
	t.Helper()
	for _, line := range lines {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		result := w.Run(ctx, slices.Concat(settings, strings.Fields(line))...)
		cancel()
		if result.Code != code || !strings.Contains(result.Output, text) {
			t.Errorf("%s: want exit code %d and %q, got %d: %s", line, code, text, result.Code, result.Output)
		}
	}
}

// gateSays is the verdict on an old document, or "error" for a 503.
func gateSays(t *testing.T, region xds.Caller, person madeup.Person) string {
	t.Helper()
	status, answer, err := region.Check(t.Context(), fmt.Appendf(nil, `{"documents":[{"patient_id":%q,"created_at":"2019-01-01"}]}`, person.ID))
	if status == http.StatusServiceUnavailable {
		return "error"
	}
	_, rest, found := bytes.Cut(answer, []byte(`"verdict":"`))
	if !found {
		t.Fatalf("the gate answered %d (%v): %s", status, err, answer)
	}
	verdict, _, _ := strings.Cut(string(rest), `"`)
	return verdict
}

func startLiveRegistry(t *testing.T, w *world.Test, people ...madeup.Person) (*ana.Registry, []string) {
	t.Helper()
	registry, err := ana.Start(w.Authority, people...)
	w.Must(err)
	t.Cleanup(registry.Close)
	settings, err := registry.Settings(t.TempDir())
	w.Must(err)
	return registry, slices.Clip(settings)
}

func TestAProgramSetForAnotherRegistryDoesNotStart(t *testing.T) {
	t.Parallel()
	person, renamed := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := world.ForTest(t)
	registry, live := startLiveRegistry(t, w, person)
	_, other := startLiveRegistry(t, w)
	early, _ := serveGate(w) // Nothing is recorded yet.

	w.Must(w.OpenPeriod(t.Context(), world.Period))
	w.Portal(live...)
	w.Decide(person, world.Oppose)
	w.Must(w.Do(t.Context(), "portal", "period", "end", world.Period))
	stopsWith(t, w, 2, "PREGRESSO_REGISTRY_URL: not set, but this installation uses the live registry at "+registry.URL, nil, everyService...)
	stopsWith(t, w, 2, "PREGRESSO_REGISTRY_URL: set to", other, everyService...)
	if err := w.AddPeople(t.Context(), person); err == nil || !strings.Contains(err.Error(), "portal registry use") {
		t.Errorf("an import gave %v", err)
	}
	world.Eventually(t, "the gate that started first gives errors", func() bool { return gateSays(t, early, renamed) == "error" })

	w.Command(append(live, "worker", "once")...)
	renamed.PreviousIDs = person.Codes()
	registry.Put(renamed)
	if right, _ := serveGate(w, live...); gateSays(t, right, renamed) != "blocked" || gateSays(t, early, renamed) != "error" {
		t.Error("the opposer's new code is not kept out by both gates")
	}
}

func TestOneCommandSwitchesTheRegistryAndRunningProgramsStopUsingTheOldOne(t *testing.T) {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	w.Must(w.ClosePeriod(t.Context(), world.Period))
	registry, live := startLiveRegistry(t, w, person)
	stopsWith(t, w, 2, "this installation uses the imported file", live, everyService...)
	stopsWith(t, w, 2, "https://host/path", nil, "portal registry use files")
	w.Portal()
	onFile, _ := serveGate(w)

	w.Command("portal", "registry", "use", registry.URL+"/")
	onLive, _ := serveGate(w, live...)
	if before, after := gateSays(t, onFile, person), gateSays(t, onLive, person); before != "error" || after != "allowed" {
		t.Errorf("after the switch the old gate says %s and the new one %s", before, after)
	}
	if page, err := w.Visitor().Get(t.Context(), "/readyz"); err != nil || page.Code != http.StatusServiceUnavailable {
		t.Errorf("the old portal's /readyz gives %d (%v)", page.Code, err)
	}

	w.Command("portal", "registry", "use", "file")
	stopsWith(t, w, 1, "portal import people", nil, "worker once")
	w.Must(w.AddPeople(t.Context(), person))
	if before, after := gateSays(t, onLive, person), gateSays(t, onFile, person); before != "error" || after != "allowed" {
		t.Errorf("after the switch back the live gate says %s and the other %s", before, after)
	}
}
