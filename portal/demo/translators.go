package main

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"

	"pregresso/portal/demo/gallery"
	"pregresso/portal/internal/web"
)

func init() { parts = append(parts, startTranslators) }

// startTranslators serves the gallery, and has it and the portal follow a folder of locale files.
func startTranslators(_ context.Context, d *demo) (part, error) {
	dir := filepath.Join(d.dir, "locales")
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return part{}, err
	}
	views, err := web.NewViews(web.Look{LocalesDir: dir, Translating: true}, d.PortalURL)
	if err != nil {
		return part{}, err
	}
	handler, err := gallery.New(views)
	if err != nil {
		return part{}, err
	}
	d.world.Set("PREGRESSO_LOCALES_DIR="+dir, "PREGRESSO_TRANSLATING=true")
	server := httptest.NewServer(handler)
	d.atClose(server.Close)

	return part{
		section: "translators.html",
		view:    func(*http.Request) (any, error) { return map[string]string{"Gallery": server.URL, "Dir": dir}, nil },
		hints:   []string{"Every page in every language: " + server.URL},
	}, nil
}
