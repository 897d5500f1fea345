package web

import (
	"fmt"

	"pregresso/shared/ident"
)

// Warn adds to the form of a failed guess that the next one is the last before a lock, or that this one was.
func (a *Attempts) Warn(r *Request, purpose string, id ident.ID, form Form) (Form, error) {
	code, address := a.subjects(r, purpose, id)
	var left int
	err := a.db.GetContext(r.Ctx(), &left, `
		SELECT coalesce(min(CASE subject WHEN $1 THEN $3::int ELSE $4::int END - failures), $3::int) FROM attempts
		WHERE subject IN ($1, $2) AND expires_at > now()`,
		code, address, a.limits.CodeAttempts, a.limits.AddressAttempts)
	switch {
	case err != nil:
		return form, fmt.Errorf("count the attempts left: %w", err)
	case left == 1:
		return form.With("", "locked.one_left"), nil
	case left < 1:
		return form.With("", "locked.none_left"), nil
	}
	return form, nil
}
