package citizen_test

import (
	"html"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"pregresso/portal/internal/locale"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

type fields = map[string]string

func details(person madeup.Person) (route string, values fields) {
	if person.ID.IsSTP() {
		return "/stp", fields{"stp_code": string(person.ID), "region": "120", "issued_day": "5", "issued_month": "3", "issued_year": "2024"}
	}
	return "/card", fields{"fiscal_code": string(person.ID), "card_number": string(person.Proof.Card),
		"expiry_day": "31", "expiry_month": "5", "expiry_year": person.Proof.Date.String()[:4]}
}

// send loads a form and posts it with its hidden fields. Later sets of fields override earlier ones.
func send(t *testing.T, v *world.Visitor, path string, sets ...fields) world.Page {
	t.Helper()
	return submit(t, v, open(t, v, path), path, sets...)
}

func submit(t *testing.T, v *world.Visitor, form world.Page, path string, sets ...fields) world.Page {
	t.Helper()
	values := url.Values{}
	for _, set := range sets {
		for name, value := range set {
			values.Set(name, value)
		}
	}
	page, err := v.Submit(t.Context(), form, path, values)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func open(t *testing.T, v *world.Visitor, path string) world.Page {
	t.Helper()
	page, err := v.Get(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func enter(t *testing.T, v *world.Visitor, person madeup.Person) world.Page {
	t.Helper()
	route, values := details(person)
	return send(t, v, "/en"+route, values)
}

func expect(t *testing.T, page world.Page, status int, texts ...string) {
	t.Helper()
	shown := find(t, page, "main").Text()
	if page.Code != status {
		t.Errorf("%s: status %d, not %d: %s", page.Path, page.Code, status, shown)
	}
	for _, text := range texts {
		if !strings.Contains(shown, text) {
			t.Errorf("%s lacks %q: %s", page.Path, text, shown)
		}
	}
}

func find(t *testing.T, page world.Page, selector string) *goquery.Selection {
	t.Helper()
	document, err := goquery.NewDocumentFromReader(strings.NewReader(page.Body))
	if err != nil {
		t.Fatal(err)
	}
	return document.Find(selector)
}

func withCode(n int, code string) madeup.Person {
	person := madeup.WithCard(n, "030")
	if person.ID = ident.ID(code); len(code) == 15 {
		person.ID += ident.ID(ident.CheckLetter(code))
	}
	return person
}

func inDigits(zero rune, text string) string {
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' {
			return zero + r - '0'
		}
		return r
	}, text)
}

func TestDetailsAreUnderstoodHoweverTheyAreTyped(t *testing.T) {
	variant, provisional, expired := withCode(3, "TSTAAA7LA01Y0LM"), withCode(4, "00000000018"), madeup.WithCard(5, "030")
	expired.Proof.Date = rome.Date{Year: 2019, Month: 5, Day: 31}
	w := serve(t, nil, variant, provisional, expired)
	code, card := string(holder.ID), string(holder.Proof.Card)

	for name, c := range map[string]struct {
		person madeup.Person
		typed  fields
	}{
		"lower case and separators": {holder, fields{"fiscal_code": " " + strings.ToLower(code[:6]) + "-" + code[6:11] + "." + code[11:], "card_number": card[:5] + " " + card[5:]}},
		"invisible characters":      {holder, fields{"fiscal_code": "\u200e" + code + "\u200b\u00a0"}},
		"Arabic and Persian digits": {holder, fields{"card_number": inDigits('٠', card), "expiry_day": inDigits('۰', "31")}},
		"Bengali and wide digits":   {holder, fields{"fiscal_code": inDigits('০', code), "expiry_year": inDigits('０', "2031")}},
		"a short year":              {holder, fields{"expiry_month": "05", "expiry_year": "31"}},
		"a month's name":            {holder, fields{"expiry_month": "Maggio"}},
		"O and I for digits":        {holder, fields{"fiscal_code": strings.NewReplacer("0", "O", "1", "i").Replace(code)}},
		"a whole date in one box":   {holder, fields{"expiry_day": "31/05/2031", "expiry_month": "", "expiry_year": ""}},
		"an STP code's digits":      {visitor, fields{"stp_code": "999 0000000002"}},
		"omocodia":                  {variant, nil},
		"a provisional code":        {provisional, nil},
		"an expired card":           {expired, fields{"expiry_year": "19"}},
		"an STP code":               {visitor, fields{"stp_code": "stp 999-0000000002", "issued_month": "march", "issued_year": "24"}},
	} {
		t.Run(name, func(t *testing.T) {
			route, values := details(c.person)
			expect(t, send(t, w.Visitor(), "/en"+route, values, c.typed), http.StatusOK, "Decision for "+string(c.person.ID))
		})
	}
}

func TestBadInputIsExplainedInTheReadersLanguageAndKept(t *testing.T) {
	w := serve(t, nil)
	catalog, err := locale.Load(locale.Options{})
	w.Must(err)
	code := string(holder.ID)
	for _, c := range []struct {
		person            madeup.Person
		field, typed, key string
	}{
		{holder, "fiscal_code", "", "problem.fiscal_missing"},
		{holder, "fiscal_code", code[:15], "problem.fiscal_length"},
		{holder, "fiscal_code", code[:15] + string('A'+(code[15]-'A'+1)%26), "problem.fiscal_check"},
		{holder, "fiscal_code", strings.Replace(code, "0", "O", 1)[:15] + "1", "problem.letter_o"},
		{holder, "fiscal_code", string(visitor.ID), "problem.is_stp"},
		{holder, "fiscal_code", "ENI9990000000002", "problem.eni"},
		{holder, "fiscal_code", `"><script>alert(1)</script>`, "problem.fiscal_length"},
		{holder, "card_number", "8038000", "problem.card_length"},
		{holder, "card_number", "12345678901234567890", "problem.card_prefix"},
		{holder, "expiry_day", "32", "problem.day"},
		{holder, "expiry_month", "", "problem.month_missing"},
		{visitor, "stp_code", code, "problem.is_fiscal"},
		{visitor, "stp_code", "STP123", "problem.stp_length"},
		{visitor, "issued_year", "202", "problem.year"},
	} {
		for _, lang := range catalog.Languages() {
			route, values := details(c.person)
			page := send(t, w.Visitor(), "/"+lang.Code+route, values, fields{c.field: c.typed})
			expect(t, page, http.StatusUnprocessableEntity, lang.Text(c.key))
			if kept := find(t, page, "#"+c.field+"[aria-invalid]").AttrOr("value", "?"); kept != c.typed {
				t.Errorf("%s holds %q, not %q", c.field, kept, c.typed)
			}
			if !strings.Contains(page.Body, "<title>"+html.EscapeString(lang.Text("layout.error_prefix"))) || page.Header.Get("Set-Cookie") != "" {
				t.Errorf("%s in %s: no error in the title, or a session", c.key, lang.Code)
			}
			other := map[string]string{"problem.is_stp": "/stp", "problem.is_fiscal": "/card"}[c.key]
			if other != "" && find(t, page, ".error a").AttrOr("href", "") != "/"+lang.Code+other {
				t.Errorf("%s does not link to %s", c.key, other)
			}
		}
	}
	route, values := details(holder)
	page := send(t, w.Visitor(), "/en"+route, values, fields{"expiry_month": "2"})
	if marked := find(t, page, "[aria-invalid]"); marked.Length() != 1 || marked.AttrOr("id", "") != "expiry_day" {
		t.Error("31 February is not blamed on the day alone")
	}
	if n := testdb.Get[int](t, w.DB, `SELECT count(*) FROM attempts`); n != 0 {
		t.Errorf("typing mistakes counted as %d failed attempts", n)
	}
}
