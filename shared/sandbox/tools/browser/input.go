package browser

import (
	"fmt"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Keys for [Page.Press].
const (
	Tab    = kb.Tab
	Enter  = kb.Enter
	Space  = " "
	Escape = kb.Escape
	Down   = kb.ArrowDown
	Up     = kb.ArrowUp
)

// Press sends real key presses, one for each character, to whatever has the focus.
func (p *Page) Press(keys ...string) {
	p.t.Helper()
	Run(p, chromedp.KeyEvent(strings.Join(keys, "")))
}

// TabTo presses Tab until the focus is on a field, link or button whose label contains label.
func (p *Page) TabTo(label string) {
	p.t.Helper()
	p.WaitText("")
	var passed []string
	for range 150 {
		p.Press(Tab)
		focused := p.Focused()
		if strings.Contains(focused.Label, label) {
			return
		}
		passed = append(passed, focused.Label)
	}
	p.must("tab to "+label, fmt.Errorf("the focus went through %q", passed))
}

// Fill types text over what a field holds. In a list, it chooses the option with that value.
func (p *Page) Fill(selector, text string) {
	p.t.Helper()
	p.WaitFor(selector)
	isList := Eval[bool](p, fmt.Sprintf(`(e => {
		e.focus();
		if (e.localName !== "select") return e.select(), false;
		e.value = %q;
		return e.dispatchEvent(new Event("change", {bubbles: true}));
	})(%s)`, text, firstVisible(selector)))
	if !isList {
		p.Press(kb.Backspace, text)
	}
}

// Click clicks the middle of the first visible element that matches. It does not wait for the outcome.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.click(firstVisible(selector))
}

// ClickText clicks the first link, button or label that contains text.
func (p *Page) ClickText(text string) {
	p.t.Helper()
	p.click(fmt.Sprintf(`[...document.querySelectorAll("a, button, label, summary")]
		.find(e => e.checkVisibility() && e.innerText.includes(%q))`, text))
}

func (p *Page) click(element string) {
	p.t.Helper()
	p.WaitUntil(element)
	point := Eval[[2]float64](p, `(e => {
		e.scrollIntoView({block: "center", behavior: "instant"});
		const box = e.getClientRects()[0];
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(`+element+`)`)
	Run(p, chromedp.MouseClickXY(point[0], point[1]))
}
