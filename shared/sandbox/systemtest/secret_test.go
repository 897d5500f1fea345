package systemtest

import (
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

var secondSecret, wrongSecret = strings.Repeat("2b", 32), strings.Repeat("ba", 32)

func secrets(current string, old ...string) []string {
	return []string{"PREGRESSO_SECRET=" + current, "PREGRESSO_OLD_SECRETS=" + strings.Join(old, ",")}
}

func TestAWrongSecretStopsEveryProgramThatWouldUseItButARotationDoesNot(t *testing.T) {
	t.Parallel()
	const refusal, command = "PREGRESSO_SECRET: this is secret", "portal period list"
	w := world.ForTest(t)
	stopsWith(t, w, 2, refusal, secrets(wrongSecret), everyService[:4]...)
	stopsWith(t, w, 2, refusal, secrets(wrongSecret), command, "portal migrate", "worker status", "worker blocklist publish")
	stopsWith(t, w, 0, refusal, secrets(wrongSecret), "worker blocklist public-key")
	w.Command("portal", "audit", "verify")

	for _, round := range [][]string{
		secrets(w.Secret, secondSecret), secrets(secondSecret, w.Secret), secrets(w.Secret, secondSecret), secrets(secondSecret),
	} {
		stopsWith(t, w, 0, "", round, command)
	}
	stopsWith(t, w, 2, refusal, secrets(w.Secret), command)              // A host that was forgotten.
	stopsWith(t, w, 2, refusal, secrets(wrongSecret, w.Secret), command) // A slip beside a right old secret.
}

func TestAfterALostSecretDecisionsStandAndCardsReturnWithAnImport(t *testing.T) {
	t.Parallel()
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	w.Portal()
	w.Decide(person, world.Oppose)
	w.StopPrograms()

	w.Set(secrets(secondSecret)...)
	stopsWith(t, w, 1, "import the full people file again", nil, "portal secret adopt")
	stopsWith(t, w, 2, "portal secret adopt", nil, "worker once")
	w.Command("portal", "secret", "adopt", "--yes")
	stopsWith(t, w, 2, "PREGRESSO_SECRET", secrets(w.Secret), "worker once")
	w.Must(w.AddPeople(t.Context(), person))
	w.Portal()
	if page, err := w.Visitor().SignIn(t.Context(), person); err != nil || page.Standing() != "opposed" {
		t.Errorf("status %d, standing %q, error %v", page.Code, page.Standing(), err)
	}
	stopsWith(t, w, 0, "intact", secrets(secondSecret, w.Secret), "portal audit verify")
}

func TestOnlyACommandChangesTheBlockListsOwnKey(t *testing.T) {
	t.Parallel()
	const refusal = "PREGRESSO_SIGNING_KEY: the block list is signed with another key"
	own, other := []string{"PREGRESSO_SIGNING_KEY=" + secondSecret}, []string{"PREGRESSO_SIGNING_KEY=" + wrongSecret}
	w := world.ForTest(t).Open(madeup.WithCard(1, "030"))
	w.Command("worker", "once")
	w.Command("portal", "period", "end", world.Period)
	stopsWith(t, w, 0, "", own, "worker once")
	stopsWith(t, w, 2, refusal+", and none is set here", nil, "worker once", "worker blocklist publish --force")
	stopsWith(t, w, 2, "--from-secret", nil, "worker blocklist adopt-key")
	stopsWith(t, w, 2, refusal, other, "worker run")
	stopsWith(t, w, 0, refusal, nil, "worker blocklist public-key")
	if printed := w.Command(own[0], "worker", "blocklist", "public-key"); !strings.HasPrefix(printed, "-----BEGIN") {
		t.Errorf("the right key came as %q", printed)
	}

	testdb.Exec(t, w.DB, `UPDATE installation SET signing_key = NULL`) // As an upgrade leaves it.
	stopsWith(t, w, 2, refusal, nil, "worker once")
	stopsWith(t, w, 0, "PUBLIC KEY", other, "worker blocklist adopt-key")
	stopsWith(t, w, 0, "", other, "worker once")
	stopsWith(t, w, 2, refusal, own, "worker once")
	stopsWith(t, w, 2, "--from-secret", other, "worker blocklist adopt-key --from-secret")
	stopsWith(t, w, 0, "PUBLIC KEY", nil, "worker blocklist adopt-key --from-secret")
	stopsWith(t, w, 0, "", nil, "worker once")
}
