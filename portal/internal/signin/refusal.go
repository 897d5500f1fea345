package signin

// Reason is what a person is told when a sign-in fails.
type Reason string

// What a provider reports.
const (
	TooManyTries Reason = "attempts"
	LevelTooLow  Reason = "level"
	TimedOut     Reason = "timeout"
	NoConsent    Reason = "consent"
	Suspended    Reason = "suspended"
	Cancelled    Reason = "cancelled"
	WrongKind    Reason = "kind"
)

// What we find ourselves.
const (
	Invalid         Reason = "invalid"
	Stale           Reason = "stale"
	OtherBrowser    Reason = "browser"
	UnknownProvider Reason = "provider"
	Unavailable     Reason = "unavailable"
	TooMany         Reason = "too_many"
	NoCard          Reason = "no_card"
	CardUnknown     Reason = "card_unknown"
	CardExpired     Reason = "card_expired"
	CardRevoked     Reason = "card_revoked"
	CardSHA1        Reason = "card_sha1"
)

// errorCodes are the entries of AgID's table of errors that the person can act on. CIE uses the same numbers.
var errorCodes = map[int]Reason{
	19: TooManyTries, 20: LevelTooLow, 21: TimedOut, 22: NoConsent, 23: Suspended, 25: Cancelled, 30: WrongKind,
}

// Refusal is a sign-in that failed through no fault of the portal.
type Refusal struct {
	Reason Reason
	// Code is the provider's error number, or 0.
	Code int

	cause  string // Our own words, and so fit for a log.
	detail error  // A library's words, which can quote the message: for the encrypted register only.
}

func (r *Refusal) Error() string { return r.cause }

func refuse(reason Reason, cause string) *Refusal { return &Refusal{Reason: reason, cause: cause} }
