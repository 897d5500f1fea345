package systemtest

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/ana"
	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

// watched is a world with a portal and a gate, for following people's outcomes.
type watched struct {
	*world.Test
	t    *testing.T
	gate xds.Caller
	live *ana.Registry
}

func watchFile(t *testing.T, people ...madeup.Person) watched {
	t.Parallel()
	return watch(t, world.ForTest(t).Open(people...))
}

func watchLive(t *testing.T, people ...madeup.Person) watched {
	t.Parallel()
	w := world.ForTest(t)
	registry, err := ana.Start(w.Authority, people...)
	w.Must(err)
	t.Cleanup(registry.Close)
	settings, err := registry.Settings(w.Dir)
	w.Must(err)
	w.Set(settings...)
	w.Must(w.OpenPeriod(t.Context(), world.Period))
	watching := watch(t, w)
	watching.live = registry
	return watching
}

func watch(t *testing.T, w *world.Test) watched {
	w.Portal()
	gate, _ := serveGate(w)
	return watched{Test: w, t: t, gate: gate}
}

func (w watched) close() { w.t.Helper(); w.Must(w.ClosePeriod(w.t.Context(), world.Period)) }

func (w watched) wantVerdict(want string, people ...madeup.Person) {
	w.t.Helper()
	for _, person := range people {
		_, body, err := w.gate.Check(w.t.Context(), fmt.Appendf(nil, `{"documents":[{"patient_id":%q,"created_at":"2019-03-01"}]}`, person.ID))
		var answer struct{ Results []struct{ Verdict string } }
		if json.Unmarshal(body, &answer) != nil || len(answer.Results) != 1 || answer.Results[0].Verdict != want {
			w.t.Fatalf("for %s the gate says %s (%v), want %s", person.ID, body, err, want)
		}
	}
}

func (w watched) wantListed(people ...madeup.Person) {
	w.t.Helper()
	_, list, err := w.BlockList(w.t.Context())
	w.Must(err)
	var got, want []string
	for _, row := range list {
		got = append(got, string(row.ID)+" "+string(row.Region))
	}
	for _, person := range people {
		want = append(want, string(person.ID)+" "+string(person.Region))
	}
	if slices.Sort(want); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
		w.t.Fatalf("the block list holds %v, want %v", got, want)
	}
}

// wantOutput runs a command, and checks its exit code and what it prints.
func (w watched) wantOutput(code int, text string, line ...string) {
	w.t.Helper()
	if result := w.Run(w.t.Context(), line...); result.Code != code || !strings.Contains(result.Output, text) {
		w.t.Fatalf("%v exited with %d, want %d and %q:\n%s", line, result.Code, code, text, result.Output)
	}
}

func (w watched) wantPage(person madeup.Person, standing string) {
	w.t.Helper()
	page, err := w.Visitor().SignIn(w.t.Context(), person)
	if err != nil || page.Standing() != standing {
		w.t.Fatalf("%s sees %q with status %d (%v), want %s", person.ID, page.Standing(), page.Code, err, standing)
	}
}

func after(person madeup.Person, earlier ...madeup.Person) madeup.Person {
	for _, other := range earlier {
		person.PreviousIDs = append(slices.Clone(person.PreviousIDs), other.ID)
	}
	return person
}

func movedTo(region ident.Region, person madeup.Person) madeup.Person {
	person.Region = region
	return person
}

func TestAWrongLinkEndsNoOppositionAndCanBeUndone(t *testing.T) {
	a, b := madeup.WithCard(1, "120"), madeup.WithCard(2, "030")
	w := watchFile(t, a, b)
	w.Decide(a, world.Oppose)
	w.Decide(b, world.Oppose, world.Revoke)
	w.close()

	w.Must(w.AddPeople(t.Context(), after(b, a)))
	if !strings.Contains(w.Logs.String(), "joins histories that disagree") {
		t.Error("the import did not report the join")
	}
	w.wantVerdict("blocked", a, b)
	w.Command("worker", "once")
	w.wantVerdict("blocked", a, b)
	w.wantListed(movedTo("030", a), b)
	w.wantOutput(0, "disagree", "worker", "reconcile")
	w.wantOutput(0, string(a.ID), "portal", "people", "joins")

	w.wantOutput(0, string(b.ID)+": revoked", "portal", "people", "unlink", strings.ToLower(string(b.ID)))
	w.wantVerdict("blocked", a)
	w.Command("worker", "once")
	w.wantVerdict("blocked", a)
	w.wantVerdict("allowed", b)
	w.wantListed(a)
	w.wantPage(a, "opposed")
	w.wantPage(b, "revoked")
	w.wantOutput(0, "agree", "worker", "reconcile")
	w.wantOutput(0, "No linked codes disagree", "portal", "people", "joins")
	w.wantOutput(1, "linked to no other", "portal", "people", "unlink", string(a.ID))
	w.Must(w.AddPeople(t.Context(), a, b))
}

func TestUnlinkingKeepsTrueLinksAndGivesEachDecisionToItsAuthor(t *testing.T) {
	oldA, a, oldB, b := madeup.WithSTP(1, "120"), madeup.WithCard(2, "120"), madeup.WithSTP(3, "030"), madeup.WithCard(4, "030")
	w := watchFile(t, oldA, oldB)
	w.Decide(oldA, world.Oppose)
	w.Must(w.AddPeople(t.Context(), after(a, oldA), after(b, oldB)))
	w.Must(w.AddPeople(t.Context(), after(b, oldB, a)))
	w.Decide(b, world.Revoke) // Of the opposition that they were shown.
	w.close()
	w.wantListed()

	w.wantOutput(1, "several earlier codes", "portal", "people", "unlink", string(b.ID))
	w.Command("portal", "people", "unlink", string(a.ID))
	w.wantVerdict("pending", a, oldA)
	w.Command("worker", "once")
	w.wantVerdict("blocked", a, oldA)
	w.wantVerdict("allowed", b, oldB)
	w.wantListed(a, oldA)
	if got := w.Regions["120"].Received(); len(got) != 1 || got[0].PatientID != a.ID {
		t.Errorf("their own region received %v", got)
	}
	testdb.Exec(t, w.DB, `SELECT roll_up(100)`)
	if total := testdb.Get[int](t, w.DB, `SELECT sum(total) FROM standing_oppositions`); total != 1 {
		t.Errorf("the report counts %d standing oppositions, want 1", total)
	}
}

func TestWhatALiveRegistryOnceSaidOfAnOpposerIsNotForgotten(t *testing.T) {
	old, current, late := madeup.WithSTP(1, "030"), madeup.WithCard(2, "030"), madeup.WithCard(3, "030")
	w := watchLive(t, old)
	w.Decide(old, world.Oppose)
	w.live.Put(after(current, old))
	w.close()
	w.live.Put(after(late, current)) // Only the gate hears of this one.
	w.wantVerdict("blocked", late)

	w.live.Put(old, current, late)
	w.wantVerdict("blocked", old, current, late)
	w.wantPage(late, "opposed")
	w.Must(w.OpenPeriod(t.Context(), "second"))
	w.Must(w.ClosePeriod(t.Context(), "second"))
	w.wantListed(old, current, late)
	if sent := w.Regions.Count(); sent != 1 {
		t.Errorf("%d notifications were sent, want 1", sent)
	}
}

func TestTheCodesThatSomeoneHadWhenTheyOpposedAreKeptWithNoFurtherLookUp(t *testing.T) {
	old, current := madeup.WithSTP(1, "030"), madeup.WithCard(2, "030")
	w := watchLive(t, after(current, old))
	w.Decide(current, world.Oppose)
	w.live.Put(old, current)
	w.close()
	w.wantVerdict("blocked", old, current)
	w.wantListed(old, current)
}

func TestALiveRegistrysWrongLinkIsUndoneOnceItIsCorrected(t *testing.T) {
	a, b := madeup.WithCard(1, "120"), madeup.WithCard(2, "030")
	w := watchLive(t, a, b)
	w.Decide(a, world.Oppose)
	w.live.Put(after(b, a))
	w.close()
	w.wantOutput(1, "have it corrected first", "portal", "people", "unlink", string(a.ID))

	w.live.Put(a) // The other record still lists this code.
	w.wantOutput(1, "have it corrected first", "portal", "people", "unlink", string(a.ID))

	w.live.Put(a, b)
	w.wantVerdict("blocked", a, b)
	w.Command("portal", "people", "unlink", string(a.ID))
	w.Command("worker", "once")
	w.wantListed(a)
	w.wantVerdict("allowed", b)
	if got := w.Regions["120"].Received(); len(got) != 1 || got[0].PatientID != a.ID {
		t.Errorf("their own region received %v", got)
	}
}
