package main

import (
	"context"
	"embed"
	"html/template"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/world"
)

//go:embed *.html *.css
var files embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"instant": func(t time.Time) string { return t.In(rome.Zone).Format("02/01/2006 15:04:05") },
}).ParseFS(files, "*.html"))

// maxForm bounds what the page's forms may send.
const maxForm = 1 << 20

func (d *demo) handler() http.Handler {
	d.routes.HandleFunc("GET /{$}", d.showPage)
	d.routes.Handle("GET /page.css", http.FileServerFS(files))
	d.routes.Handle("POST /end", d.button(d.endPeriod, "/#regions"))
	d.routes.Handle("POST /reopen", d.button(d.openPeriod, "/"))
	d.routes.Handle("POST /afresh", d.button(d.startAfresh, "/"))
	routes := http.MaxBytesHandler(http.NewCrossOriginProtection().Handler(d.routes), maxForm)

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Another site could point its own name at loopback, and then press the buttons.
		host := (&url.URL{Host: r.Host}).Hostname()
		if _, err := netip.ParseAddr(host); err != nil && host != "localhost" {
			http.Error(w, "Open the demo page at "+d.URL, http.StatusMisdirectedRequest)
			return
		}
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'self'; img-src 'self'; frame-src "+d.PortalURL+" 'self'")
		w.Header().Set("Cache-Control", "no-store")
		routes.ServeHTTP(w, r)
	})
}

// button does its work to the end even if the browser leaves, then shows the page at next.
func (d *demo) button(work func(context.Context) error, next string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		d.changing.Lock()
		defer d.changing.Unlock()
		if err := work(context.WithoutCancel(r.Context())); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		http.Redirect(w, r, next, http.StatusSeeOther)
	}
}

type pageView struct {
	PortalURL string
	Period    period
	People    []sample
	Standing  map[ident.ID]string
	Wavering  sample
	Monitor   ident.ID
	Version   int
	// Received and BlockList have the People alone. The made-up weeks are only counted.
	Received                   []received
	BlockList                  []world.Blocked
	Messages, Regions, Blocked int
	// Gate is a step of the tour, and the other parts' sections follow it.
	Gate     template.HTML
	Sections []template.HTML
}

type received struct {
	Region ident.Region
	regions.Notification
}

func (d *demo) showPage(w http.ResponseWriter, r *http.Request) {
	d.changing.RLock()
	defer d.changing.RUnlock()
	view, err := d.view(r)
	if err == nil {
		err = templates.ExecuteTemplate(w, "page.html", view)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}

func (d *demo) view(r *http.Request) (view pageView, err error) {
	view.PortalURL, view.People, view.Wavering, view.Monitor = d.PortalURL, d.people, wavering, demoMonitor
	if view.Period, err = d.lastPeriod(r.Context()); err != nil {
		return view, err
	}
	if view.Standing, err = d.world.Standing(r.Context()); err != nil {
		return view, err
	}
	if view.Version, view.BlockList, err = d.world.BlockList(r.Context()); err != nil {
		return view, err
	}
	named := func(id ident.ID) bool {
		return slices.ContainsFunc(d.people, func(s sample) bool { return s.ID == id })
	}
	view.Blocked = len(view.BlockList)
	view.BlockList = slices.DeleteFunc(view.BlockList, func(b world.Blocked) bool { return !named(b.ID) })
	for _, code := range ident.Regions() {
		notifications := d.world.Regions[code].Received()
		view.Messages, view.Regions = view.Messages+len(notifications), view.Regions+min(1, len(notifications))
		for _, notification := range notifications {
			if named(notification.PatientID) {
				view.Received = append(view.Received, received{code, notification})
			}
		}
	}
	for _, part := range d.parts {
		section, err := part.render(r)
		if err != nil {
			return view, err
		}
		if part.section == "gate.html" {
			view.Gate = section
		} else {
			view.Sections = append(view.Sections, section)
		}
	}
	return view, nil
}

func (p part) render(r *http.Request) (template.HTML, error) {
	if p.section == "" {
		return "", nil
	}
	var data any
	var err error
	if p.view != nil {
		if data, err = p.view(r); err != nil {
			return "", err
		}
	}
	var section strings.Builder
	err = templates.ExecuteTemplate(&section, p.section, data)
	return template.HTML(section.String()), err // html/template has escaped it.
}
