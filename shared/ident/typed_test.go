package ident_test

import (
	"errors"
	"testing"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

func TestAFormMendsLookalikesOnlyWhereTheCodeThenHolds(t *testing.T) {
	const code, stp = "TSTSMN63A01F205H", "STP1202010000001"
	vowels := complete("TSTOIO63A01I205")
	card := func(s string) (ident.ID, error) { n, err := ident.TypedCardNumber(s); return ident.ID(n), err }
	for _, c := range []struct {
		parse       func(string) (ident.ID, error)
		typed, want string
		problem     error
	}{
		{ident.TypedFiscalCode, "tstsmn63aoif2o5h", code, nil},
		{ident.TypedFiscalCode, "TST01063A011205" + vowels[15:], vowels, nil},
		{ident.TypedFiscalCode, "OOOOOOOOOI8", "00000000018", nil},
		{ident.TypedFiscalCode, "TSTSMN63AO1F205A", "", ident.ErrLetterO},
		{ident.TypedFiscalCode, "TSTPRV93MO4A674E", "", ident.ErrLetterO}, // Its check letter fits the O.
		{ident.TypedFiscalCode, "STPI2O2010000001", "", ident.ErrIsSTP},
		{ident.TypedID, complete("STPOIO63A01F205"), complete("STPOIO63A01F205"), nil},
		{ident.TypedID, "120 201 0000001", stp, nil},
		{ident.TypedSTP, "120 2O1 000000I", stp, nil},
		{ident.TypedSTP, "stp I2O2010000001", stp, nil},
		{ident.TypedSTP, "120201000001", "", ident.ErrSTPLength},
		{ident.TypedSTP, "00000000018", "", ident.ErrIsFiscal},
		{ident.TypedSTP, "TSTSMN63AO1F205H", "", ident.ErrIsFiscal},
		{ident.TypedSTP, "", "", ident.ErrSTPMissing},
		{card, "8O38O0003000000000I7", "80380000300000000017", nil},
	} {
		if got, err := c.parse(c.typed); string(got) != c.want || !errors.Is(err, c.problem) {
			t.Errorf("%q: got %q and %v, want %q and %v", c.typed, got, err, c.want, c.problem)
		}
	}
}

func TestAWholeDateInTheDaysBoxIsUnderstood(t *testing.T) {
	want, spanish := rome.Date{Year: 2029, Month: 5, Day: 31}, ident.Months{{4: "mayo"}}
	for _, typed := range []string{
		"31/05/2029", "31-5-29", " 31. 5. 2029 ", "31052029", "310529", "20290531", "2029-05-31", "٣١/٠٥/٢٠٢٩",
		"31 maggio 2029", "31 de mayo de 2029", "May 31, 2029", "2029年5月31日",
	} {
		if got, problems := ident.TypedDate(typed, "", " ", 2060, spanish); got != want || problems.Any() {
			t.Errorf("%q: got %v, %+v", typed, got, problems)
		}
	}
	for typed, problem := range map[[3]string]error{
		{"31/05/2029", "5", "29"}: nil, {"31/05/2029", "7", ""}: ident.ErrTwoDates,
		{"31/02/2029"}: ident.ErrDay, {"1/13/2029"}: ident.ErrMonth, {"1/1/202"}: ident.ErrYear,
	} {
		if _, got := ident.TypedDate(typed[0], typed[1], typed[2], 2060, nil); got != (ident.DateProblems{Day: problem}) {
			t.Errorf("%q: got %+v, want %v on the day", typed, got, problem)
		}
	}
}

func TestAFiscalCodeGivesTheLatestBirthDateThatFits(t *testing.T) {
	for code, want := range map[string]rome.Date{
		complete("TSTXMP63A01F205"): {Year: 1963, Month: 1, Day: 1},
		complete("TSTXMPMLT71F205"): {Year: 2010, Month: 12, Day: 31},
		complete("TSTXMP24E01F205"): {Year: 2024, Month: 5, Day: 1},
		complete("TSTXMP24E02F205"): {Year: 1924, Month: 5, Day: 2},
		"STP1202010000001":          {},
		"00000000018":               {},
	} {
		if got := ident.ID(code).LatestBirth(rome.Date{Year: 2024, Month: 5, Day: 1}); got != want {
			t.Errorf("%s: got %v, want %v", code, got, want)
		}
	}
}
