package world

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strconv"
	"strings"
	"time"

	"pregresso/shared/sandbox/tools/madeup"
)

// Visitor uses the portal as a browser with scripts off would: it keeps cookies, follows
// redirects, and sends a form's hidden fields back.
type Visitor struct {
	// Site is the portal's address, such as http://127.0.0.1:8080.
	Site   string
	Client *http.Client
	// Language is that of the pages on which it signs in and decides: Italian, unless set.
	Language string
}

// NewVisitor has no cookies yet. A nil transport means the default one.
func NewVisitor(site string, transport http.RoundTripper) *Visitor {
	jar, _ := cookiejar.New(nil) // It never fails.
	return &Visitor{Site: site, Client: &http.Client{Jar: jar, Transport: transport, Timeout: time.Minute}}
}

func (v *Visitor) path(route string) string { return "/" + cmp.Or(v.Language, "it") + route }

// Get loads a path.
func (v *Visitor) Get(ctx context.Context, path string) (Page, error) {
	return v.send(ctx, http.MethodGet, path, "")
}

// Submit posts the form of page whose action is path, with fields added to its hidden ones.
func (v *Visitor) Submit(ctx context.Context, page Page, path string, fields url.Values) (Page, error) {
	form, found := page.Hidden(path)
	if !found {
		return page, fmt.Errorf("%s has no form for %s", page.Path, path)
	}
	maps.Copy(form, fields)
	return v.send(ctx, http.MethodPost, path, form.Encode())
}

func (v *Visitor) send(ctx context.Context, method, path, form string) (Page, error) {
	request, err := http.NewRequestWithContext(ctx, method, v.Site+path, strings.NewReader(form))
	if err != nil {
		return Page{}, err
	}
	if method == http.MethodPost {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		request.Header.Set("Sec-Fetch-Site", "same-origin")
	}
	response, err := v.Client.Do(request)
	if err != nil {
		return Page{}, err
	}
	defer response.Body.Close()
	var body strings.Builder
	_, err = io.CopyBuffer(&body, response.Body, make([]byte, 4<<10))
	return Page{response.StatusCode, response.Request.URL.Path, response.Header, body.String()}, err
}

// SignIn loads the card or STP form and sends a person's details. It returns the page that follows.
func (v *Visitor) SignIn(ctx context.Context, person madeup.Person) (Page, error) {
	path, date := v.path("/card"), "expiry"
	fields := url.Values{"fiscal_code": {string(person.ID)}, "card_number": {string(person.Proof.Card)}}
	if person.Proof.Card == "" {
		path, date = v.path("/stp"), "issued"
		fields = url.Values{"stp_code": {string(person.ID)}, "region": {string(person.Proof.Region)}}
	}
	fields.Set(date+"_day", strconv.Itoa(person.Proof.Date.Day))
	fields.Set(date+"_month", strconv.Itoa(int(person.Proof.Date.Month)))
	fields.Set(date+"_year", strconv.Itoa(person.Proof.Date.Year))

	form, err := v.Get(ctx, path)
	if err != nil || form.Code != http.StatusOK {
		return form, err
	}
	return v.Submit(ctx, form, path, fields)
}

// The choices of [Visitor.Choose].
const (
	Oppose = "oppose"
	Revoke = "revoke"
)

// Choose accepts the notice on a decision page and sends a choice.
func (v *Visitor) Choose(ctx context.Context, page Page, choice string) (Page, error) {
	return v.Submit(ctx, page, v.path("/decision"), url.Values{"choice": {choice}, "notice": {"accepted"}})
}

// Decide is the whole journey, from the sign-in form to the receipt. If it ends anywhere else,
// that page comes back with an error.
func (v *Visitor) Decide(ctx context.Context, person madeup.Person, choice string) (Page, error) {
	page, err := v.SignIn(ctx, person)
	if err == nil && page.Code == http.StatusOK {
		page, err = v.Choose(ctx, page, choice)
	}
	if err == nil && !page.IsReceipt() {
		err = fmt.Errorf("no receipt: status %d at %s", page.Code, page.Path)
	}
	return page, err
}
