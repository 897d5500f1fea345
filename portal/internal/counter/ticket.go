package counter

import (
	"encoding/base64"
	"strings"

	"pregresso/portal/internal/staff"
	"pregresso/shared/ident"
)

// ticket says whom a form or a link is about. It travels in the page and never in the session, which
// all tabs share, so each tab can only act on the person that it shows. It is encrypted, and good in
// one session only.
type ticket struct {
	Person ident.ID
	// Receipt is the decision that a form showed as standing, or the one that a link is for.
	Receipt string
}

// The uses of a ticket.
const (
	toDecide = "decide"
	toPrint  = "print"
	// For these, Person is who decides.
	asParent   = "parent"
	asGuardian = "guardian"
)

func (p *Pages) seal(r *staff.Request, use string, t ticket) string {
	sealed := p.tickets.Current().Encrypt([]byte(string(t.Person)+" "+t.Receipt), use+" "+r.SessionID)
	return base64.RawURLEncoding.EncodeToString(sealed)
}

func (p *Pages) open(r *staff.Request, use, text string) (ticket, bool) {
	sealed, err := base64.RawURLEncoding.DecodeString(text)
	if err != nil {
		return ticket{}, false
	}
	for _, key := range p.tickets {
		if plain, err := key.Decrypt(sealed, use+" "+r.SessionID); err == nil {
			person, receipt, _ := strings.Cut(string(plain), " ")
			return ticket{ident.ID(person), receipt}, true
		}
	}
	return ticket{}, false
}
