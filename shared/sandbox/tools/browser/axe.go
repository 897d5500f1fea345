package browser

import (
	"os"
	"path/filepath"
	"sync"

	"github.com/chromedp/chromedp"

	"pregresso/shared/sandbox/tools/program"
)

var axeSource = sync.OnceValues(func() ([]byte, error) {
	root, err := program.Root()
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(root, "node_modules", "axe-core", "axe.min.js"))
})

// No preloading: axe would fetch the stylesheets again, which a strict policy may forbid.
const runAxe = `axe.run({
	runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"],
	resultTypes: ["violations"],
	preload: false,
}).then(result => result.violations.flatMap(rule =>
	rule.nodes.map(node => rule.id + " at " + node.target + ": " + node.failureSummary)))`

// Violations is what axe finds against WCAG 2.2 AA and its own best practices.
func (p *Page) Violations() []string {
	p.t.Helper()
	source, err := axeSource()
	if err != nil {
		lacking(p.t, "axe-core is not installed: run make assets, which needs npm")
	}
	p.WaitText("")
	if p.noScripts {
		// Axe needs timers. The page's own scripts were skipped when it loaded, and stay so.
		p.disableScripts(false)
		defer p.disableScripts(true)
	}
	if !Eval[bool](p, `"axe" in window`) {
		// What DevTools evaluates is outside the page's content security policy.
		Run(p, chromedp.Evaluate[chromedp.Void](string(source)))
	}
	return Eval[[]string](p, runAxe)
}

// Axe fails the test for each of the page's [Page.Violations].
func (p *Page) Axe() {
	p.t.Helper()
	for _, violation := range p.Violations() {
		p.t.Errorf("%s: %s", p.URL(), violation)
	}
}
