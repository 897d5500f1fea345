package identity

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

// Refusal is a sign-in that failed through no fault of the portal.
type Refusal struct {
	Reason Reason
	// Code is the provider's error number, or 0.
	Code int

	Cause  string // Our own words, and so fit for a log.
	Detail error  // A library's words, which can quote the message: for the encrypted register only.
}

func (r *Refusal) Error() string { return r.Cause }

// Refuse makes a refusal. Its cause must hold nothing about the person.
func Refuse(reason Reason, cause string) *Refusal { return &Refusal{Reason: reason, Cause: cause} }
