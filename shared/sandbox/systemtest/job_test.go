package systemtest

import (
	"maps"
	"net/http"
	"strings"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestExactlyTheStandingOppositionsReachTheirRegionAndTheBlockList(t *testing.T) {
	histories := [][]string{
		{},
		{world.Oppose},
		{world.Oppose, world.Revoke},
		{world.Oppose, world.Revoke, world.Oppose},
	}
	var everyone []madeup.Person
	for _, region := range []ident.Region{"030", "120", "041", ident.SASN} {
		for _, kind := range []func(int, ident.Region) madeup.Person{madeup.WithCard, madeup.WithSTP} {
			for range histories {
				if person := kind(len(everyone), region); person.Proof.Region != ident.SASN {
					everyone = append(everyone, person)
				}
			}
		}
	}
	w := world.ForTest(t).Open(everyone...)
	w.Portal()
	want := map[ident.ID]ident.Region{}
	for i, person := range everyone {
		if w.Decide(person, histories[i%len(histories)]...); i%2 == 1 {
			want[person.ID] = person.Region
		}
	}

	w.Command("worker", "once")
	if version, _, err := w.BlockList(t.Context()); err != nil || version != 0 || w.Regions.Count() != 0 {
		t.Fatalf("while the period is open: block list %d, %d notifications, error %v", version, w.Regions.Count(), err)
	}

	w.Must(w.ClosePeriod(t.Context(), world.Period))
	w.Command("worker", "once")
	if notified := notified(w); !maps.Equal(notified, want) || w.Regions.Count() != len(want) {
		t.Errorf("after two runs the regions hold %d messages, %v, want %v", w.Regions.Count(), notified, want)
	}
	if version, listed := listed(t, w); version != 1 || !maps.Equal(listed, want) {
		t.Errorf("block list %d is %v, want version 1 with %v", version, listed, want)
	}
}

func TestAFormLoadedBeforeTheCloseChangesNothingAfterIt(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	w.Portal()
	w.Decide(person, world.Oppose)
	visitor := w.Visitor()
	form, err := visitor.SignIn(t.Context(), person)
	w.Must(err)

	w.Must(w.ClosePeriod(t.Context(), world.Period))
	late, err := visitor.Choose(t.Context(), form, world.Revoke)
	w.Must(err)
	outcome, err := w.Visitor().SignIn(t.Context(), person)
	w.Must(err)
	if late.Code != http.StatusForbidden || outcome.Standing() != "opposed" {
		t.Errorf("the late revocation got %d, and the person then reads %q", late.Code, outcome.Standing())
	}
}

func TestTheLogsOfAWholeRunHoldNoIdentifierOrCardNumber(t *testing.T) {
	card, stp, stranger := madeup.WithCard(1, "030"), madeup.WithSTP(2, "120"), madeup.WithCard(3, "030")
	w := world.ForTest(t).Open(card, stp)
	portal := w.Portal()
	w.Decide(card, world.Oppose, world.Revoke, world.Oppose)
	w.Decide(stp, world.Oppose)
	for range 7 { // Enough to be locked out.
		_, err := w.Visitor().SignIn(t.Context(), stranger)
		w.Must(err)
	}
	_, err := w.Visitor().Get(t.Context(), "/it/"+string(card.ID)+"?card="+string(card.Proof.Card))
	w.Must(err)

	// PostgreSQL quotes the failing row, and this region's refusal quotes the identifier.
	testdb.Exec(t, w.DB, `ALTER TABLE decisions ADD CONSTRAINT broken CHECK (false) NOT VALID`)
	if page, _ := w.Visitor().Decide(t.Context(), card, world.Revoke); page.Code != http.StatusInternalServerError {
		t.Errorf("a decision that the database refused got %d", page.Code)
	}
	w.Regions[card.Region].Misbehave(regions.Refusal)
	if w.ClosePeriod(t.Context(), world.Period) == nil {
		t.Error("the worker reported no work left, though a region refused")
	}
	w.Command("worker", "status")
	w.Regions[card.Region].Misbehave(regions.None)
	w.Command("worker", "retry")
	w.Command("worker", "once")
	portal.Stop()

	logs := w.Logs.String()
	if !strings.Contains(logs, "broken") || !strings.Contains(logs, "AU1") {
		t.Error("the logs do not name the two failures")
	}
	for _, private := range []string{string(card.ID), string(stp.ID), string(stranger.ID), string(card.Proof.Card), string(stranger.Proof.Card), w.Secret} {
		if strings.Contains(strings.ToUpper(logs), strings.ToUpper(private)) {
			t.Errorf("the logs hold %s", private)
		}
	}
}

// notified maps each person whom a region was told of to that region.
func notified(w *world.Test) map[ident.ID]ident.Region {
	all := map[ident.ID]ident.Region{}
	for code, region := range w.Regions {
		for _, notification := range region.Received() {
			all[notification.PatientID] = code
		}
	}
	return all
}

// listed maps each person on the newest block list to their region.
func listed(t *testing.T, w *world.Test) (version int, all map[ident.ID]ident.Region) {
	t.Helper()
	version, list, err := w.BlockList(t.Context())
	w.Must(err)
	all = map[ident.ID]ident.Region{}
	for _, entry := range list {
		all[entry.ID] = entry.Region
	}
	return version, all
}
