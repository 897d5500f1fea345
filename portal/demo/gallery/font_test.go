package gallery_test

import (
	"testing"

	"pregresso/shared/sandbox/tools/browser"
)

// undrawn is the letters of the language's own name that come out as the box for a missing glyph.
const undrawn = `document.fonts.ready.then(() => {
	const draw = letter => {
		const pen = new OffscreenCanvas(48, 48).getContext("2d")
		pen.font = "32px sans-serif"
		pen.fillText(letter, 8, 36)
		return pen.getImageData(0, 0, 48, 48).data.join()
	}
	const box = draw("\u{10FFFF}")
	return [...document.querySelector(".languages [aria-current]").textContent].filter(letter => draw(letter) === box).join("")
})`

// needFont stops a test that would measure boxes in place of letters, and so blame the page for their size.
func needFont(t *testing.T, p *browser.Page, s site, code string) {
	t.Helper()
	p.Go(s.url + "/" + code + "/gallery/start")
	if letters := browser.Eval[string](p, undrawn); letters != "" {
		t.Fatalf("no installed font draws %q, so %s cannot be measured: on Debian, install fonts-noto-cjk for Chinese and fonts-noto-core for the rest", letters, code)
	}
}
