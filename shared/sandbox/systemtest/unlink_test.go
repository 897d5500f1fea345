package systemtest

import (
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestUnlinkingTwiceLeavesAPersonTheirOwnEarlierCode(t *testing.T) {
	oldA, a, b := madeup.WithSTP(1, "120"), madeup.WithCard(2, "120"), madeup.WithCard(3, "030")
	w := watchFile(t, oldA, b)
	w.Decide(oldA, world.Oppose)
	w.Must(w.AddPeople(t.Context(), after(a, oldA)))
	w.Must(w.AddPeople(t.Context(), after(b, a)))
	w.close()

	w.Command("portal", "people", "unlink", string(a.ID))
	w.wantOutput(1, "unlinked already", "portal", "people", "unlink", string(a.ID))
	w.Command("worker", "once")
	w.wantVerdict("blocked", a, oldA)
	w.wantListed(a, oldA)
	w.wantOutput(0, "Unlinked", "portal", "people", "unlink", string(oldA.ID))
}

func TestAWrongLinkThatComesBackDoesNotEndTheOppositionAgain(t *testing.T) {
	a, b := madeup.WithCard(1, "030"), madeup.WithCard(2, "030")
	w := watchFile(t, a, b)
	w.Decide(a, world.Oppose)
	w.Must(w.AddPeople(t.Context(), after(b, a)))
	w.Decide(b, world.Revoke)
	w.close()
	w.Command("portal", "people", "unlink", string(a.ID))
	w.Command("worker", "once")

	w.Must(w.AddPeople(t.Context(), after(b, a))) // The next night's file is not corrected yet.
	w.wantVerdict("blocked", a)
	w.Command("worker", "once")
	w.wantListed(a, b)
	w.wantPage(b, "opposed")
	w.wantOutput(0, string(a.ID), "portal", "people", "joins")
	w.wantOutput(0, "the block list agree", "worker", "reconcile")
}

func TestAnOppositionMadeInTheOthersWindowIsSealedAfterUnlinking(t *testing.T) {
	a, b := madeup.WithCard(1, "120"), madeup.WithCard(2, "030")
	w := watchFile(t, a, b)
	w.close()
	w.Must(w.AddPeople(t.Context(), after(b, a)))
	w.Command("portal", "window", "grant", string(a.ID), "--days=3", "--reason=case 7")
	w.Decide(b, world.Oppose)
	w.Command("portal", "people", "unlink", string(a.ID))
	w.Command("worker", "once")

	testdb.Exec(t, w.DB, `UPDATE windows SET closes_at = now() WHERE kind = 'granted'`)
	w.Command("worker", "once")
	w.wantListed(b)
	w.wantVerdict("allowed", a)
}

func TestASwitchToAFileThatLacksAnOpposerKeepsAllTheirCodesListed(t *testing.T) {
	old, current := madeup.WithSTP(1, "030"), madeup.WithCard(2, "030")
	w := watchLive(t, after(current, old))
	w.Decide(current, world.Oppose)
	w.close()

	w.Command("portal", "registry", "use", "file")
	w.Set("PREGRESSO_REGISTRY_URL=", "PREGRESSO_REGISTRY_CERT=", "PREGRESSO_REGISTRY_KEY=", "PREGRESSO_REGISTRY_CA=")
	w.Must(w.AddPeople(t.Context(), madeup.WithCard(3, "030")))
	w.Command("worker", "once")
	w.wantListed(old, current)
}
