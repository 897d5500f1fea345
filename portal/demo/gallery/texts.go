package gallery

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"pregresso/portal/internal/locale"
)

// text is a key, and a link to it on a sample. Few texts are on none: a rare error, or the PDF's.
type text struct {
	locale.Entry
	Sample, Link string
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
	render(w, "texts.html", map[string]any{"Lang": lang, "All": all, "Texts": texts})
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
