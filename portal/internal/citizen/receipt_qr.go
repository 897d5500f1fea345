package citizen

import (
	"fmt"
	"net/http"

	"rsc.io/qr"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
	"pregresso/shared/proof"
)

// drawQR is a request of its own, which a browser makes only to print: drawing costs far more than
// signing. It needs no session, so a page that was left open still prints whole.
func (p *Pages) drawQR(r *web.Request) error {
	signed, err := proof.Parse(r.Query(proof.Parameter))
	if err != nil {
		return r.NotFound()
	}
	picture, err := qrSVG(signed.Link(p.address(r.Lang, "verify")))
	if err != nil {
		return fmt.Errorf("draw a QR code: %w", err)
	}
	r.Data(http.StatusOK, "image/svg+xml", picture)
	return nil
}

// address is a page's whole URL, for paper.
func (p *Pages) address(lang *locale.Language, route string) string {
	return p.site.PublicURL.JoinPath(lang.Code, route).String()
}

// qrSVG draws each row's dark modules as strokes, inside the blank margin that scanners need.
func qrSVG(text string) ([]byte, error) {
	const margin = 4
	code, err := qr.Encode(text, qr.M)
	if err != nil {
		return nil, err
	}
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges">`+
		`<rect width="%[1]d" height="%[1]d" fill="#fff"/><path stroke="#000" d="`, code.Size+2*margin)
	for y := range code.Size {
		for x := 0; x < code.Size; x++ {
			start := x
			for code.Black(x, y) {
				x++
			}
			if x > start {
				svg = fmt.Appendf(svg, "M%d %d.5h%d", start+margin, y+margin, x-start)
			}
		}
	}
	return append(svg, `"/></svg>`...), nil
}
