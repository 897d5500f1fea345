package gallery

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
)

// text is a key, and a link to it on a sample. A few texts are on none, such as those of downloads.
type text struct {
	locale.Entry
	Sample, Link string
}

var errorKey = regexp.MustCompile(`^problem\.|[._](missing|no_match)$`)

// everyError is for translators alone: a form with all the errors at once, since most are on no other sample.
func everyError(views *web.Views) web.Sample {
	return web.Sample{Name: "every-error", Page: "citizen/card", View: func(lang *locale.Language) any {
		var form web.Form
		for _, entry := range views.Catalog().Review(lang) {
			if entry.Italian != nil && errorKey.MatchString(entry.Key) {
				form = form.With("", entry.Key)
			}
		}
		return form
	}}
}

func toDo(entries []locale.Entry) []locale.Entry {
	return slices.DeleteFunc(entries, func(e locale.Entry) bool { return len(e.Faults) == 0 })
}

// showTexts lists all of a language's texts, or those that need work.
func (g gallery) showTexts(w http.ResponseWriter, r *http.Request) {
	catalog, all := g.views.Catalog(), r.PathValue("which") == "all"
	lang, known := catalog.Find(r.PathValue("lang"))
	if !known {
		http.NotFound(w, r)
		return
	}
	entries := catalog.Review(lang)
	if !all {
		entries = toDo(entries)
	}
	samples, err := g.samplesByKey(r, lang.Code)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	texts := make([]text, len(entries))
	for i, entry := range entries {
		sample := samples[entry.Key]
		// The browser scrolls to what follows ":~:text=", and highlights it.
		texts[i] = text{entry, sample, "/" + lang.Code + "/keys/" + sample + "#:~:text=" + url.PathEscape(locale.Marked(entry.Key))}
	}
	render(w, "texts.html", map[string]any{"Lang": lang, "All": all, "Texts": texts, "FileFaults": catalog.FileFaults()})
}

var marked = regexp.MustCompile(locale.Marked(`([a-z0-9_.]+)`))

// samplesByKey draws every sample to find one that shows each key, by choice one named as the key is.
func (g gallery) samplesByKey(r *http.Request, code string) (map[string]string, error) {
	lang, _ := g.keyed.Catalog().Find(code)
	plain := r.Clone(r.Context())
	plain.Header.Del("Accept-Encoding")
	found := map[string]string{}
	for _, sample := range g.samples {
		page := httptest.NewRecorder()
		if err := g.keyed.ServeSample(page, plain, lang, sample, ""); err != nil {
			return nil, err
		}
		for _, match := range marked.FindAllStringSubmatch(page.Body.String(), -1) {
			if key := match[1]; found[key] == "" || strings.HasPrefix(key, sample.Name+".") {
				found[key] = sample.Name
			}
		}
	}
	return found, nil
}
