package browser

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// patience bounds each step. It is long because test machines are busy.
const patience = 90 * time.Second

// Options shape a page. The zero value is a desktop window with scripts on.
type Options struct {
	NoScripts     bool
	Width, Height int
}

// Page is a tab with its own cookies and storage.
type Page struct {
	t         testing.TB
	ctx       context.Context
	noScripts bool

	mu     sync.Mutex
	errors []string
}

// New opens a page that closes with the test. A script error or a breach of the content security
// policy fails the test; an HTTP error status does not.
func New(t testing.TB, options Options) *Page {
	t.Helper()
	if find() == "" {
		lacking(t, "no Chromium or Chrome found: install one, or name it in CHROME_BIN, to run the browser tests")
	}
	if err := launch(); err != nil {
		t.Fatalf("start the browser: %v", err)
	}
	ctx, cancel := chromedp.NewContext(shared, chromedp.WithNewBrowserContext())
	p := &Page{t: t, ctx: ctx, noScripts: options.NoScripts}
	t.Cleanup(func() {
		cancel()
		for _, text := range p.TakeErrors() {
			t.Errorf("browser console: %s", text)
		}
	})
	p.must("open a tab", chromedp.Listen(ctx, p.record))
	if options.Width == 0 {
		options.Width = 1280
	}
	if options.Height == 0 {
		options.Height = 800
	}
	p.Resize(options.Width, options.Height)
	p.disableScripts(options.NoScripts)
	// Otherwise only one of several parallel pages gets focus and blur events.
	Call(p, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	return p
}

func (p *Page) record(event any) {
	var text string
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		text = (&chromedp.ExceptionError{ExceptionDetails: event.ExceptionDetails}).Error()
	case *runtime.EventConsoleAPICalled:
		if event.Type == "error" {
			for _, arg := range event.Args {
				text += string(arg.Value) + arg.Description + " "
			}
		}
	case *log.EventEntryAdded:
		if event.Entry.Level == "error" && event.Entry.Source != "network" {
			text = event.Entry.Text
		}
	}
	if text != "" {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.errors = append(p.errors, text)
	}
}

// TakeErrors returns the console's errors so far, which then no longer fail the test.
func (p *Page) TakeErrors() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	taken := p.errors
	p.errors = nil
	return taken
}

func (p *Page) must(step string, err error) {
	p.t.Helper()
	if err != nil {
		seen, _ := try(p, chromedp.Evaluate[string](`location.href + "\n" + document.body.innerText.slice(0, 1500)`))
		p.t.Fatalf("%s: %v\nThe page is %s", step, err, seen)
	}
}

func try[T any](p *Page, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, action)
}

// Run runs any chromedp action.
func Run[T any](p *Page, action chromedp.Action[T]) T {
	p.t.Helper()
	value, err := try(p, action)
	p.must("browser action", err)
	return value
}

// Call sends any DevTools command.
func Call[P, R any](p *Page, command cdp.Command[P, R], params P) R {
	p.t.Helper()
	return Run(p, func(ctx context.Context, target *chromedp.Target) (R, error) {
		return cdp.Call(ctx, target, command, params)
	})
}

// Eval returns the value of a JavaScript expression or promise. It works with scripts off too.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	return Run(p, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Go loads an address and returns the HTTP status.
func (p *Page) Go(url string) int {
	p.t.Helper()
	response, err := try(p, chromedp.NavigateResponse(url))
	p.must("load "+url, err)
	return int(response.Status)
}

// Back presses the browser's Back button. It does not wait, as a page from the cache never loads.
func (p *Page) Back() {
	p.t.Helper()
	history := Call(p, page.GetNavigationHistory, cdp.Empty{})
	Call(p, page.NavigateToHistoryEntry, page.NavigateToHistoryEntryParams{EntryID: history.Entries[history.CurrentIndex-1].ID})
}

// Resize sets the viewport in CSS pixels.
func (p *Page) Resize(width, height int) {
	p.t.Helper()
	Run(p, chromedp.EmulateViewport(int64(width), int64(height)))
}

// Media emulates a media type such as "print" and features such as "forced-colors: active".
// With no argument it ends the emulation.
func (p *Page) Media(queries ...string) {
	p.t.Helper()
	var params emulation.SetEmulatedMediaParams
	for _, query := range queries {
		if name, value, isFeature := strings.Cut(query, ":"); isFeature {
			params.Features = append(params.Features, &emulation.MediaFeature{Name: name, Value: strings.TrimSpace(value)})
		} else {
			params.Media = query
		}
	}
	Call(p, emulation.SetEmulatedMedia, params)
}

// Offline cuts the page's network, or restores it.
func (p *Page) Offline(offline bool) {
	p.t.Helper()
	Call(p, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
		MatchedNetworkConditions: []*network.Conditions{{Offline: offline, DownloadThroughput: -1, UploadThroughput: -1}},
	})
	Call(p, network.OverrideNetworkState, network.OverrideNetworkStateParams{Offline: offline, DownloadThroughput: -1, UploadThroughput: -1})
}

func (p *Page) disableScripts(disabled bool) {
	p.t.Helper()
	Call(p, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: disabled})
}

// Screenshot saves the whole page as name.png in the folder that SCREENSHOTS names, if it is set.
func (p *Page) Screenshot(name string) {
	p.t.Helper()
	dir := os.Getenv("SCREENSHOTS")
	if dir == "" {
		return
	}
	Eval[bool](p, `document.fonts.ready.then(() => true)`)
	p.must("make "+dir, os.MkdirAll(dir, 0o750))
	p.must("save "+name, os.WriteFile(filepath.Join(dir, name+".png"), Run(p, chromedp.FullScreenshot(100)), 0o600))
}
