package web

import (
	"fmt"
	"net/netip"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// Attempts limits failed guesses for each code and each address, across all instances.
type Attempts struct {
	db     *postgres.DB
	key    secret.Key
	limits Limits
}

// Settle is told how a guess went, and returns how long its maker is locked out: 0 if they may know
// the result. Asking after the guess stops a burst of guesses from all passing one check, and a
// locked guess takes the same steps whether it was right or wrong. Each purpose counts apart.
func (a *Attempts) Settle(r *Request, purpose string, id ident.ID, failed bool) (time.Duration, error) {
	code, address := a.subjects(r, purpose, id)
	var wait float64
	err := a.db.GetContext(r.Ctx(), &wait, `
		SELECT coalesce(extract(epoch FROM max(expires_at) - now()), 0) FROM attempts
		WHERE subject IN ($1, $2) AND expires_at > now() AND failures >= CASE subject WHEN $1 THEN $3::int ELSE $4::int END`,
		code, address, a.limits.CodeAttempts, a.limits.AddressAttempts)
	if err == nil && wait == 0 && failed {
		err = a.db.GetContext(r.Ctx(), &wait, `
			WITH counted AS (
				INSERT INTO attempts AS a (subject, key_id, failures, expires_at)
				SELECT subject, $5, 1, now() + make_interval(secs => $6) FROM unnest(ARRAY[$1::bytea, $2::bytea]) subject
				ON CONFLICT (subject) DO UPDATE SET
					failures = CASE WHEN a.expires_at > now() THEN a.failures + 1 ELSE 1 END,
					expires_at = CASE WHEN a.expires_at > now() THEN a.expires_at ELSE excluded.expires_at END
				RETURNING subject, failures, expires_at)
			SELECT coalesce(extract(epoch FROM max(expires_at) - now()), 0) FROM counted
			WHERE failures > CASE subject WHEN $1 THEN $3::int ELSE $4::int END`,
			code, address, a.limits.CodeAttempts, a.limits.AddressAttempts, a.key.ID, a.limits.AttemptWindow.Seconds())
	}
	if err != nil {
		return 0, fmt.Errorf("count attempts: %w", err)
	}
	return time.Duration(wait * float64(time.Second)), nil
}

func (a *Attempts) subjects(r *Request, purpose string, id ident.ID) (code, address []byte) {
	return a.key.MAC(purpose, "code", string(id)), a.key.MAC(purpose, "address", network(r.ClientIP()))
}

// network is an IPv4 address, or the /64 that one IPv6 subscriber can roam in.
func network(ip string) string {
	address, err := netip.ParseAddr(ip)
	if err != nil || address.Unmap().Is4() {
		return ip
	}
	return netip.PrefixFrom(address, 64).Masked().String()
}
