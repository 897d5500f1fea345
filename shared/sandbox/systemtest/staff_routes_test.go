package systemtest

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

// What a kind of user is. A route that needs none of these is open to all.
type entitlement int

const (
	hasSession entitlement = 1 << iota
	hasTwoFactors
	isCitizen
	isOperator
	isMonitor
)

// routeNeeds is keyed by the first part of a route. A new area fails the test until it is here.
var routeNeeds = map[string]entitlement{
	"": 0, "notice": 0, "card": 0, "stp": 0, "verify": 0, "check": 0, "spid": 0,
	"signed-out": 0, "session-ended": 0, "sign-out": 0, "forget": 0, "offices": 0, "receipt-qr": 0,
	"session":  hasSession,
	"profile":  hasTwoFactors,
	"decision": isCitizen, "revoke": isCitizen, "unchanged": isCitizen, "receipt": isCitizen, "history": isCitizen,
	"counter": isOperator,
	"monitor": isMonitor,
}

// pageRoutes reads every page's method and route from the source, with signing out last.
func pageRoutes(w staffWorld) (routes [][2]string) {
	files, _ := filepath.Glob("../../../portal/internal/*/*.go")
	for _, file := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		source, err := os.ReadFile(file)
		w.Must(err)
		for _, match := range regexp.MustCompile(`\b(?:site|s)\.(GET|POST)\("([^"]+)"`).FindAllStringSubmatch(string(source), -1) {
			if match[2] != "/sign-out" {
				routes = append(routes, [2]string{match[1], strings.Replace(match[2], ":field", "fiscal_code", 1)})
			}
		}
	}
	if len(routes) < 25 {
		w.t.Fatalf("found only the routes %v", routes)
	}
	// The sign-in methods compute their routes, and serve people who have no session yet.
	return append(routes, [2]string{"GET", "/spid"}, [2]string{"POST", "/sign-out"})
}

// turnedAway sends an empty request, and reports whether it was refused or sent to sign in or choose.
func (c clerk) turnedAway(method, route string) bool {
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.Site+"/it"+route, nil)
	c.Must(err)
	client := *c.visitor.Client
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	response, err := client.Do(request)
	c.Must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	c.Must(err)
	missing := response.StatusCode == http.StatusNotFound && route != "/receipt-qr.svg" // With no proof there is no picture.
	if response.StatusCode >= http.StatusInternalServerError || missing {
		c.t.Errorf("%s %s: status %d", method, route, response.StatusCode)
	}
	// The choice of profile is a 403 for someone who has none, yet still lets them decide for themselves.
	refused := response.StatusCode == http.StatusForbidden && !strings.Contains(string(body), `value="myself"`)
	return refused || slices.Contains([]string{"/it/session-ended", "/it/profile"}, response.Header.Get("Location"))
}

func TestEveryRouteAdmitsOnlyItsOwnKindsOfUser(t *testing.T) {
	card, stp := madeup.WithCard(1, "030"), madeup.WithSTP(2, "030")
	w := newStaffWorld(t, card, stp)
	withDetails := func(person madeup.Person) clerk {
		c := clerk{staffWorld: w, visitor: w.Visitor()}
		_, err := c.visitor.Decide(t.Context(), person, world.Oppose)
		w.Must(err)
		return c
	}
	choosing := func(profile string) clerk {
		c := w.enter(ofTwoOffices.ID)
		c.choose(profile)
		return c
	}
	signedOut := w.enter(aslOperator.ID)
	copied := clerk{staffWorld: w, visitor: w.Visitor()}
	site, _ := http.NewRequest(http.MethodGet, w.Site, nil)
	copied.visitor.Client.Jar.SetCookies(site.URL, signedOut.visitor.Client.Jar.Cookies(site.URL))
	signedOut.submit(signedOut.landed, "/it/sign-out", "")

	const strong = hasSession | hasTwoFactors
	users := map[string]struct {
		clerk
		is entitlement
	}{
		"nobody":                              {clerk{staffWorld: w, visitor: w.Visitor()}, 0},
		"an operator's cookie after sign-out": {copied, 0},
		"a citizen by card":                   {withDetails(card), hasSession | isCitizen},
		"a citizen by STP code":               {withDetails(stp), hasSession | isCitizen},
		"an operator by card":                 {withDetails(aslOperator), hasSession | isCitizen},
		"a citizen by SPID":                   {w.enter(card.ID), strong | isCitizen},
		"an operator deciding for themselves": {choosing("myself"), strong | isCitizen},
		"an operator yet to choose":           {w.enter(ofTwoOffices.ID), strong},
		"an operator":                         {w.enter(aslOperator.ID), strong | isOperator},
		"a disabled operator":                 {w.enter(usmafOperator), strong},
		"an operator of a disabled office":    {choosing("operator 120901"), strong},
		"a monitor":                           {w.enter(reportReader), strong | isMonitor},
	}
	w.Command("portal", "operators", "disable", string(usmafOperator))
	w.Command("portal", "offices", "disable", "120901")

	for _, route := range pageRoutes(w) {
		needs, known := routeNeeds[regexp.MustCompile(`^[a-z-]*`).FindString(route[1][1:])]
		if !known {
			t.Errorf("routeNeeds does not say who may use %s", route)
			continue
		}
		for name, user := range users {
			if got, want := user.turnedAway(route[0], route[1]), user.is&needs != needs; got != want {
				t.Errorf("%s as %s: turned away is %v, want %v", route, name, got, want)
			}
		}
	}
}
