// Package offices is the public page that says where to decide in person.
package offices

import (
	"net/http"
	"net/url"
	"strings"

	"pregresso/portal/internal/web"
	"pregresso/shared/ident"
	"pregresso/shared/office"
)

const page web.Page = "offices/offices"

type view struct {
	web.Form
	Region   ident.Region // Empty until one is chosen.
	Counters []office.Counter
}

// Mount adds the page to a site.
func Mount(site *web.Site, directory *office.Directory) {
	site.GET("/offices", func(r *web.Request) error { return show(r, directory) })
}

func show(r *web.Request, directory *office.Directory) error {
	if _, err := r.Session(); err != nil { // So that someone still signed in can sign out.
		return err
	}
	asked, chosen := r.GetQuery("region")
	if !chosen {
		return r.RenderOnce(http.StatusOK, page, view{})
	}
	region, err := ident.ParseRegion(asked)
	if err != nil {
		return r.Render(http.StatusUnprocessableEntity, page, unknownRegion())
	}
	counters, err := directory.Counters(r.Ctx(), region)
	if err != nil {
		return err
	}
	r.SwitchTo("/offices?region=" + string(region))
	return r.Render(http.StatusOK, page, view{Region: region, Counters: counters})
}

func unknownRegion() view { return view{Form: web.Form{}.With("region", ident.ErrRegionUnknown.Key)} }

// IsLink reports whether an imported address is a web page's, and leads where it seems to.
func (view) IsLink(address string) bool {
	parsed, err := url.Parse(address)
	return err == nil && (parsed.Scheme == "http" || parsed.Scheme == "https") &&
		parsed.Hostname() != "" && parsed.User == nil && !strings.Contains(address, " ")
}
