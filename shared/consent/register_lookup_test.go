package consent_test

import (
	"strings"
	"testing"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestProgressFollowsAnOppositionFromSealToBlock(t *testing.T) {
	s := newScene(t)
	p := s.person()
	want := func(sealed bool, acknowledged, blocked time.Time) {
		t.Helper()
		got, err := s.Progress(t.Context(), p)
		s.must(err)
		if got.Sealed != sealed || sealed && got.Region != lombardia || !got.AcknowledgedAt.Equal(acknowledged) || !got.BlockedAt.Equal(blocked) {
			t.Fatalf("got %+v, want sealed %t, acknowledged %s, blocked %s", got, sealed, acknowledged, blocked)
		}
	}
	var never time.Time
	s.decide(p, consent.Opposed)
	want(false, never, never)
	s.sealAfter("2024-06-30")
	want(true, never, never)

	acknowledged, blocked := day("2024-07-02").Start(), day("2024-07-03").Start()
	testdb.Exec(t, s.db, `UPDATE outbox SET acknowledged_at = $1`, acknowledged)
	want(true, acknowledged, never)
	s.clock.Set(blocked)
	s.list(p)
	want(true, acknowledged, blocked)

	s.reopen()
	s.decide(p, consent.Revoked)
	want(false, never, never)
	s.sealAfter("2024-12-17")
	want(true, never, never)
}

func TestAReceiptConfirmsItselfAndNothingLater(t *testing.T) {
	s := newScene(t)
	p, other := s.person(), s.person()
	receipt := s.decide(p, consent.Opposed)
	s.decide(p, consent.Revoked)

	got, err := s.Verify(t.Context(), p.ID, strings.ToLower(consent.FormatReceipt(receipt)))
	if err != nil || got.Value != consent.Opposed || got.Receipt != receipt {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = s.Verify(t.Context(), other.ID, receipt)
	s.wantError(err, consent.ErrNoReceipt)
	for _, wrong := range []string{"0000000000000000", "", "\x00"} {
		_, err = s.Verify(t.Context(), p.ID, wrong)
		s.wantError(err, consent.ErrNoReceipt)
	}
}

func TestAReceiptCodeIsReadAsPeopleTypeIt(t *testing.T) {
	const code = "01ABCDEFGH1KMNPZ"
	if got := consent.FormatReceipt(code); got != "01AB-CDEF-GH1K-MNPZ" {
		t.Errorf("formatted as %s", got)
	}
	for input, want := range map[string]string{
		"01AB-CDEF-GH1K-MNPZ":   code,
		" oiab cdef ghlk mnpz ": code,
		"０١AB–CDEF–GH1K–MNPZ":   code,
		"01AB-CDEF-GH1K-MNP":    "",
		"01AB-CDUF-GH1K-MNPZ":   "",
	} {
		if got, ok := consent.ParseReceipt(input); got != want || ok != (want != "") {
			t.Errorf("%q is read as %q, %t", input, got, ok)
		}
	}
}
