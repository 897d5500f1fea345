package gate

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"pregresso/worker/internal/gate/ebxml"
)

// Policy is what a deployer fits to their callers and their reading of the law. Its tags make it
// part of the gate's command line.
type Policy struct {
	AllowPrivateCare bool          `env:"PREGRESSO_GATE_ALLOW_PRIVATE_CARE" help:"Allow an old document whose every care regime is NOSSN, as outside the decree. That is a legal reading: take advice first."`
	BlockedCode      string        `env:"PREGRESSO_GATE_BLOCKED_CODE" default:"PregressoBlocked" help:"The XDS error code for an opposer's old document."`
	PendingCode      string        `env:"PREGRESSO_GATE_PENDING_CODE" default:"PregressoPending" help:"The error code, in XDS and ConsentQuery, for an outcome that is not final."`
	PendingRetry     time.Duration `env:"PREGRESSO_GATE_PENDING_RETRY" help:"Answer a pending XDS submission with HTTP 503 and this Retry-After, such as 1h, for callers that drop a document on any registry error. Unset, the answer is HTTP 200 with the error."`
}

func (p Policy) blockedCode() string { return cmp.Or(p.BlockedCode, ebxml.Blocked) }
func (p Policy) pendingCode() string { return cmp.Or(p.PendingCode, ebxml.Pending) }

// privateRegime is the code for care outside the national health service, alone or with its name.
var privateRegime = regexp.MustCompile(`^NOSSN(\^[^~]*)?$`)

// exemptsCare reports whether a document's care regimes put it outside the opposition.
func (p Policy) exemptsCare(regimes []string) bool {
	public := func(regime string) bool { return !privateRegime.MatchString(regime) }
	return p.AllowPrivateCare && len(regimes) > 0 && !slices.ContainsFunc(regimes, public)
}
