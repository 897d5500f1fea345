package auth

import (
	"net/http"
	"net/url"
	"path"

	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/signin"
)

const logoPath = "/auth/spid/logos/"

// LogoTypes are the kinds of file that a logo can be, by extension.
var LogoTypes = map[string]string{".svg": "image/svg+xml", ".png": "image/png"}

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
func (l Logos) Button(name signin.Method) string { return l.find(string(name) + "-button") }

// Icon is the path of a picture to set beside a method's wording, if there is one.
func (l Logos) Icon(name signin.Method) string { return l.find(string(name) + "-icon") }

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
	c.Data(http.StatusOK, LogoTypes[path.Ext(c.Param("name"))], logo)
}
