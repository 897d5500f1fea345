package ident

// Problem is why an input was refused.
type Problem struct {
	// Key names the text that a page shows in its reader's language.
	Key  string
	text string
}

// Error is the cause in English, for commands and APIs.
func (p *Problem) Error() string { return p.text }

// Every problem that a parser here reports.
var (
	ErrCodeMissing      = &Problem{"problem.code_missing", "the fiscal code or STP code is missing"}
	ErrFiscalMissing    = &Problem{"problem.fiscal_missing", "the fiscal code is missing"}
	ErrFiscalLength     = &Problem{"problem.fiscal_length", "a fiscal code has 16 characters, or 11 digits if provisional"}
	ErrFiscalShape      = &Problem{"problem.fiscal_shape", "the fiscal code has a character that cannot stand in its place"}
	ErrFiscalBirth      = &Problem{"problem.fiscal_birth", "the month or day of birth in the fiscal code does not exist"}
	ErrFiscalCheck      = &Problem{"problem.fiscal_check", "the fiscal code's check letter does not match"}
	ErrProvisionalCheck = &Problem{"problem.provisional_check", "the provisional fiscal code's check digit does not match"}
	ErrLetterO          = &Problem{"problem.letter_o", "the letter O stands where a digit belongs"}
	ErrDigitZero        = &Problem{"problem.digit_zero", "a zero stands where a letter belongs"}
	ErrIsSTP            = &Problem{"problem.is_stp", "this is an STP code, not a fiscal code"}
	ErrIsFiscal         = &Problem{"problem.is_fiscal", "this is a fiscal code, not an STP code"}
	ErrENI              = &Problem{"problem.eni", "this service does not cover ENI codes"}
	ErrSTPMissing       = &Problem{"problem.stp_missing", "the STP code is missing"}
	ErrSTPPrefix        = &Problem{"problem.stp_prefix", "an STP code starts with STP"}
	ErrSTPLength        = &Problem{"problem.stp_length", "an STP code has 13 digits after STP"}
	ErrCardMissing      = &Problem{"problem.card_missing", "the card number is missing"}
	ErrCardLength       = &Problem{"problem.card_length", "a card number has 20 digits"}
	ErrCardPrefix       = &Problem{"problem.card_prefix", "a card number starts with 80380"}
	ErrRegionMissing    = &Problem{"problem.region_missing", "the region is missing"}
	ErrRegionUnknown    = &Problem{"problem.region_unknown", "no region has this code or name"}
	ErrTwoDates         = &Problem{"problem.two_dates", "the day's box holds a whole date, and the month or year differs from it"}
	ErrDayMissing       = &Problem{"problem.day_missing", "the day is missing"}
	ErrDay              = &Problem{"problem.day", "the month has no such day"}
	ErrMonthMissing     = &Problem{"problem.month_missing", "the month is missing"}
	ErrMonth            = &Problem{"problem.month", "there is no such month"}
	ErrYearMissing      = &Problem{"problem.year_missing", "the year is missing"}
	ErrYear             = &Problem{"problem.year", "a year has two or four digits and lies between 1900 and 2199"}
)
