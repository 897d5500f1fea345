package browser

import (
	"errors"
	"fmt"
	"time"

	"github.com/chromedp/chromedp"
)

// WaitUntil waits for a JavaScript expression to hold on a fully loaded page, across navigations.
func (p *Page) WaitUntil(expression string) {
	p.t.Helper()
	// The polling is done from here, as a page with scripts off runs no timers.
	check := chromedp.Evaluate[bool](`document.readyState === "complete" && Boolean(` + expression + `)`)
	var err error
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(25 * time.Millisecond) {
		var holds bool
		if holds, err = try(p, check); holds {
			return
		}
	}
	p.must("wait for "+expression, errors.Join(errors.New("timed out"), err))
}

// WaitFor waits for a visible element that matches a CSS selector.
func (p *Page) WaitFor(selector string) {
	p.t.Helper()
	p.WaitUntil(firstVisible(selector))
}

// WaitText waits for visible text.
func (p *Page) WaitText(text string) {
	p.t.Helper()
	p.WaitUntil(fmt.Sprintf(`document.body.innerText.includes(%q)`, text))
}

// Text is the visible text of the first element that matches, once there is one.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	p.WaitFor(selector)
	return Eval[string](p, firstVisible(selector)+`.innerText.trim()`)
}

// Has reports whether an element matches now, visible or not.
func (p *Page) Has(selector string) bool {
	p.t.Helper()
	return Eval[bool](p, fmt.Sprintf(`document.querySelector(%q) !== null`, selector))
}

// URL is the page's address.
func (p *Page) URL() string {
	p.t.Helper()
	return Run(p, chromedp.Location())
}

// Element describes an element as a keyboard user meets it.
type Element struct {
	Tag   string `json:"tag"`
	ID    string `json:"id"`
	Label string `json:"label"`
}

// Focused is the element that has the focus. Its tag is "body" when none has.
func (p *Page) Focused() Element {
	p.t.Helper()
	return Eval[Element](p, `(e => ({
		tag: e.localName,
		id: e.id,
		label: e === document.body ? "" : (e.ariaLabel || e.labels?.[0]?.innerText || e.innerText || e.value || "").trim(),
	}))(document.activeElement)`)
}

func firstVisible(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].find(e => e.checkVisibility())`, selector)
}
