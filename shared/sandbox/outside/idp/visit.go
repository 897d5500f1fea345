package idp

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/tools/world"
)

// Login is a sign-in to play through. Only ID is required.
type Login struct {
	ID       ident.ID
	Provider Provider // Alfa when unset.
	Language string   // Italian when unset.
	Change   func(*Draft)
}

// LoginPath is where the portal starts a sign-in with a provider.
func (s *Sandbox) LoginPath(provider Provider, language string) string {
	return "/auth/" + provider.Method + "/login?" + url.Values{"idp": {s.EntityID(provider)}, "lang": {language}}.Encode()
}

// SignIn takes a visitor through a provider, and returns the portal's page that follows.
func (s *Sandbox) SignIn(ctx context.Context, v *world.Visitor, login Login) (world.Page, error) {
	answer, err := s.Answer(ctx, v, login)
	if err != nil {
		return world.Page{}, err
	}
	return answer.Send(ctx, v)
}

// Answer is [Sandbox.SignIn] up to the response, which it does not send.
func (s *Sandbox) Answer(ctx context.Context, v *world.Visitor, login Login) (Post, error) {
	provider := cmp.Or(login.Provider, Alfa)
	page, err := v.Get(ctx, s.LoginPath(provider, cmp.Or(login.Language, "it")))
	if sso := s.EntityID(provider) + "/sso"; err == nil && provider.ByPost {
		form, _ := page.Hidden(sso)
		page, err = Post{sso, form}.Send(ctx, v)
	}
	if err != nil {
		return Post{}, err
	}
	form, found := page.Hidden("answer")
	if !found {
		return Post{}, fmt.Errorf("no sign-in form: status %d at %s: %s", page.Code, page.Path, page.Body)
	}
	return s.respond(ctx, provider, request{form.Get("request"), form.Get("relay")}, login.ID, login.Change)
}

// Send posts the form as a browser does from another site, and follows the redirects.
func (p Post) Send(ctx context.Context, v *world.Visitor) (world.Page, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, p.URL, strings.NewReader(p.Form.Encode()))
	if err != nil {
		return world.Page{}, err
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.Header.Set("Sec-Fetch-Site", "cross-site")
	response, err := v.Client.Do(request)
	if err != nil {
		return world.Page{}, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return world.Page{Code: response.StatusCode, Path: response.Request.URL.Path, Header: response.Header, Body: string(body)}, err
}
