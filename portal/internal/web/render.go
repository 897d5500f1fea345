package web

import (
	"bytes"
	"net/http"
	"strconv"
	"time"

	"pregresso/portal/internal/locale"
)

// frame is what the layout knows. The page's own blocks get View alone.
type frame struct {
	View     any
	Switcher switcher
	SignedIn bool
	// SecondsLeft is how long the session lasts without another request.
	SecondsLeft int
}

// switcher is where the links to other languages lead.
type switcher struct {
	Route string
	Staff bool
	Posts bool // See [Form.Translating].
}

// MinutesLeft is SecondsLeft as a person would say it.
func (f frame) MinutesLeft() int { return (f.SecondsLeft + 30) / 60 }

// Problems are the view's own, if it embeds a [Form].
func (f frame) Problems() []Problem {
	if form, ok := f.View.(interface{ Problems() []Problem }); ok {
		return form.Problems()
	}
	return nil
}

func (r *Request) frame(view any) frame {
	f := frame{View: view, Switcher: r.switcher}
	switch view.(type) {
	case Form, interface{ KeepsAnswers() }:
		f.Switcher.Posts = true
	}
	if r.session != nil {
		f.SignedIn, f.SecondsLeft = true, int(time.Until(r.session.Expires).Seconds())
	}
	return f
}

// Render answers with a page. For HTMX that is the title and what goes in the main element.
func (r *Request) Render(status int, page Page, view any) error {
	r.problems = frame{View: view}.Problems()
	if !r.IsHTMX() {
		return r.Fragment(status, page, "layout", r.frame(view))
	}
	r.Header("HX-Retarget", "#main")
	r.Header("HX-Reswap", "innerHTML")
	return r.Fragment(status, page, "swap", r.frame(view))
}

// Fragment answers with one block of a page, for HTMX to put where the request said.
func (r *Request) Fragment(status int, page Page, block string, view any) error {
	out := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(out)
	out.Reset()
	if err := r.site.Views.execute(out, r.edition, r.Lang, page, block, view); err != nil {
		return err
	}
	if r.IsHTMX() {
		r.Header(swapHeader, strconv.Itoa(r.frame(nil).SecondsLeft))
	}
	sendHTML(r.Writer, r.Request, status, out.Bytes())
	return nil
}

// swapHeader tells our script that an answer is a page of ours, and not a proxy's error. Its
// value is the seconds left of the session, or 0 when the answer says nothing of one.
const swapHeader = "Pregresso-Swap"

// RenderOnce is [Request.Render] for a page that is the same for everyone who is not signed in.
func (r *Request) RenderOnce(status int, page Page, view any) error {
	if r.session != nil || r.IsHTMX() {
		return r.Render(status, page, view)
	}
	b, err := remember(r.edition, [3]any{r.Lang.Code, page, r.switcher}, func() (body, error) {
		var out bytes.Buffer
		err := r.site.Views.execute(&out, r.edition, r.Lang, page, "layout", r.frame(view))
		return body{mediaType: htmlType, plain: out.Bytes(), gzip: gzipOnce(out.Bytes())}, err
	})
	if err == nil {
		b.send(r.Writer, r.Request, status)
	}
	return err
}

// Sample is a page in one of its states, with made-up data, for the gallery.
type Sample struct {
	// Name is unique, and fit for a URL: "card-errors".
	Name string
	Page Page
	// View may be a func(*locale.Language) any, for a view that depends on the language.
	View     any
	SignedIn bool
	Staff    bool
}

// ServeSample answers with a sample. Its language links lead to /LANGUAGE followed by route.
func (v *Views) ServeSample(w http.ResponseWriter, r *http.Request, lang *locale.Language, sample Sample, route string) error {
	f := frame{View: sample.View, Switcher: switcher{Route: route, Staff: sample.Staff}, SignedIn: sample.SignedIn, SecondsLeft: int(time.Hour.Seconds())}
	if build, ok := sample.View.(func(*locale.Language) any); ok {
		f.View = build(lang)
	}
	var out bytes.Buffer
	if err := v.execute(&out, v.edition(), lang, sample.Page, "layout", f); err != nil {
		return err
	}
	secure(w.Header(), false)
	sendHTML(w, r, http.StatusOK, out.Bytes())
	return nil
}
