package signin

import (
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"

	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/identity"
	"pregresso/shared/cli"
)

const logoPath = "/auth/spid/logos/"

// logoTypes are the kinds of file that a logo can be, by extension.
var logoTypes = map[string]string{".svg": "image/svg+xml", ".png": "image/png"}

// Logos are the trademarks that the deployer supplies, by file name: the providers', each named after
// the host of its entity ID, and the graphics of the official buttons.
type Logos map[string][]byte

// path is empty for a provider without a logo.
func (l Logos) path(entityID string) string {
	entity, err := url.Parse(entityID)
	if err != nil {
		return ""
	}
	return l.find(entity.Hostname())
}

// Button is the path of a picture of a method's whole button, if there is one.
func (l Logos) Button(name identity.Method) string { return l.find(string(name) + "-button") }

// Icon is the path of a picture to set beside a method's wording, if there is one.
func (l Logos) Icon(name identity.Method) string { return l.find(string(name) + "-icon") }

func (l Logos) find(stem string) string {
	for _, extension := range []string{".svg", ".png"} {
		if name := stem + extension; l[name] != nil {
			return logoPath + name
		}
	}
	return ""
}

func (l Logos) serve(c *gin.Context) {
	logo, found := l[c.Param("name")]
	if !found {
		c.Status(http.StatusNotFound)
		return
	}
	c.Header("Cache-Control", "public, max-age=86400")
	// Drawing programs put a logo's colours in a style element.
	c.Header("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; sandbox")
	c.Data(http.StatusOK, logoTypes[path.Ext(c.Param("name"))], logo)
}

func readLogos(dir string) (Logos, error) {
	const setting = "PREGRESSO_SPID_LOGOS"
	logos := Logos{}
	if dir == "" {
		return logos, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, cli.BadSetting(setting, err)
	}
	for _, entry := range entries {
		if name := entry.Name(); logoTypes[filepath.Ext(name)] != "" {
			if logos[name], err = cli.ReadFile(setting, filepath.Join(dir, name)); err != nil {
				return nil, err
			}
		}
	}
	return logos, nil
}
