// Package gallery shows every page of the portal in every state and language, with made-up data
// and no database. Translators read it, and the accessibility tests walk it.
package gallery

import (
	"embed"
	"html/template"
	"log/slog"
	"net/http"
	"slices"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/counter"
	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/monitor"
	"pregresso/portal/internal/offices"
	"pregresso/portal/internal/signin"
	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
)

// Samples is every page in every state.
func Samples() []web.Sample {
	var methods []citizen.Method
	for _, method := range []identity.Method{identity.SPID, identity.CIE, identity.CNS} {
		methods = append(methods, citizen.Method{Route: signin.Route(method), Label: signin.Label(method)})
	}
	return slices.Concat(citizen.Samples(methods...), signin.Samples(), offices.Samples(), staff.Samples(methods...), counter.Samples(), monitor.Samples(), web.Samples())
}

// Path is where the gallery shows a sample.
func Path(lang *locale.Language, sample web.Sample) string {
	return "/" + lang.Code + "/gallery/" + sample.Name
}

//go:embed *.html
var files embed.FS

var pages = template.Must(template.New("").Funcs(template.FuncMap{"stylesheet": web.Stylesheet}).ParseFS(files, "*.html"))

type gallery struct {
	samples      []web.Sample
	views, keyed *web.Views
}

// New serves the gallery, with its index at /.
func New(views *web.Views) (http.Handler, error) {
	keyed, err := views.ShowingKeys()
	g := gallery{append(Samples(), everyError(views)), views, keyed}
	mux := http.NewServeMux()
	mux.Handle("GET /static/{name}", web.Assets())
	mux.HandleFunc("GET /{$}", g.showIndex)
	mux.HandleFunc("GET /{lang}/gallery/{name}", g.showSample(views, "/gallery/"))
	mux.HandleFunc("GET /{lang}/keys/{name}", g.showSample(keyed, "/keys/"))
	mux.HandleFunc("GET /{lang}/texts/{which}", g.showTexts)
	// The samples' own links lead to pages that only the portal has.
	mux.Handle("/", http.RedirectHandler("/", http.StatusSeeOther))
	return mux, err
}

func (g gallery) showIndex(w http.ResponseWriter, r *http.Request) {
	catalog, left := g.views.Catalog(), map[string]int{}
	for _, lang := range catalog.Languages() {
		left[lang.Code] = len(toDo(catalog.Review(lang)))
	}
	render(w, "index.html", map[string]any{"Samples": g.samples, "Catalog": catalog, "Left": left, "Keys": r.URL.Query().Has("keys")})
}

func (g gallery) showSample(views *web.Views, route string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		lang, known := views.Catalog().Find(r.PathValue("lang"))
		i := slices.IndexFunc(g.samples, func(s web.Sample) bool { return s.Name == r.PathValue("name") })
		if !known || i < 0 {
			http.NotFound(w, r)
		} else if err := views.ServeSample(w, r, lang, g.samples[i], route+g.samples[i].Name); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
		}
	}
}

func render(w http.ResponseWriter, page string, view any) {
	if err := pages.ExecuteTemplate(w, page, view); err != nil {
		slog.Error("write a page of the gallery", "error", err)
	}
}
