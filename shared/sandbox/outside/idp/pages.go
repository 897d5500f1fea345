package idp

import (
	"cmp"
	"errors"
	"html/template"
	"net/http"
	"slices"

	"pregresso/shared/ident"
)

var page = template.Must(template.ParseFS(files, "page.html"))

// view is the sign-in form, the way back to the portal, or a message.
type view struct {
	Provider Provider
	Request  *request
	People   []Person
	Outcomes map[string][]Outcome
	Post     *Post
	Message  string
}

func (s *Sandbox) handle(provider Provider, show func(*http.Request, Provider) (view, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		shown, err := show(r, provider)
		if err != nil {
			w.WriteHeader(http.StatusBadRequest)
			shown = view{Message: "Refused: " + err.Error() + "."}
		}
		shown.Provider = provider
		_ = page.Execute(w, shown) // Fails only when the reader has gone.
	}
}

func (s *Sandbox) showLogin(r *http.Request, provider Provider) (view, error) {
	asked, err := s.readRequest(r, provider)
	s.mu.Lock()
	defer s.mu.Unlock()
	return view{Request: &asked, People: s.people, Outcomes: map[string][]Outcome{
		"Accepted": Successes, "Errors at the provider": Failures, "Faulty responses": Faults,
	}}, err
}

func (s *Sandbox) showAnswer(r *http.Request, provider Provider) (view, error) {
	id, err := ident.ParseFiscalCode(cmp.Or(r.FormValue("fiscal_code"), r.FormValue("person")))
	if err != nil {
		return view{}, err
	}
	for _, outcome := range slices.Concat(Successes, Failures, Faults) {
		if outcome.Name == cmp.Or(r.FormValue("outcome"), Successes[0].Name) {
			post, err := s.respond(r.Context(), provider, request{r.FormValue("request"), r.FormValue("relay")}, id, outcome.Change)
			return view{Post: &post}, err
		}
	}
	return view{}, errors.New("no such outcome")
}
