package identity

import (
	"context"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net/url"
	"sync"

	"github.com/jmoiron/sqlx"
	"github.com/markbates/goth"
)

// ChainParam is where a card's provider finds the browser's certificates, as PEM.
const ChainParam = "chain"

// Return is what takes the browser back to the portal's pages.
type Return struct {
	// Language is the one that the login began in. It comes with a refusal too, if the login is known.
	Language string
	Ticket   string
}

// AnswerSAML checks the form that a provider had the browser post. If it is refused, affordable is
// asked once whether to keep it in the register. When it says no, the refusal is [TooMany].
func (s *Service) AnswerSAML(ctx context.Context, method Method, form url.Values, affordable func() bool) (Return, error) {
	keep := sync.OnceValue(affordable)
	back, err := s.answer(ctx, method, form.Get("RelayState"), form, keep)
	if _, refused := errors.AsType[*Refusal](err); refused && !keep() {
		err = Refuse(TooMany, "too many refused answers came from one address")
	}
	return back, err
}

// AnswerCard checks the certificates of a TLS handshake, which proved that the browser holds the first one's key.
func (s *Service) AnswerCard(ctx context.Context, state string, chain []*x509.Certificate) (Return, error) {
	var encoded []byte
	for _, cert := range chain {
		encoded = append(encoded, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert.Raw})...)
	}
	return s.answer(ctx, CNS, state, url.Values{ChainParam: {string(encoded)}}, nil)
}

func (s *Service) answer(ctx context.Context, method Method, state string, params goth.Params, keepRefused func() bool) (Return, error) {
	login, err := s.logins.find(ctx, method, state)
	if err != nil {
		return Return{}, err
	}
	back := Return{Language: login.Language}
	provider, resumed, err := s.resume(login)
	if err != nil {
		return back, err
	}

	ticket, verdict := resumed.Authorize(provider, params)
	refusal, refused := errors.AsType[*Refusal](verdict)
	if verdict != nil && !refused {
		return back, verdict
	}
	// Nobody gets in on a response that is not in the register.
	err = s.logins.db.InTx(ctx, func(tx *sqlx.Tx) error {
		if err := s.logins.settle(ctx, tx, login, resumed, ticket); err != nil || method == CNS || refused && !keepRefused() {
			return err
		}
		return s.register.add(ctx, tx, login, resumed.(*Session), refusal)
	})
	if err != nil {
		return back, err
	}
	back.Ticket = ticket
	return back, verdict
}
