// Package browser drives a headless Chromium or Chrome in tests. A package's tests share one
// browser, and each [Page] has its own cookies. A step that fails ends the test.
package browser

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
)

var (
	shared context.Context
	stop   = func() {}
	launch = sync.OnceValue(start)
)

// Close ends the browser and removes its profile. Call it from TestMain, or pass it to testdb.Main.
func Close() { stop() }

func find() string {
	for _, name := range []string{
		os.Getenv("CHROME_BIN"), "chromium", "chromium-browser", "google-chrome", "google-chrome-stable",
		"/Applications/Chromium.app/Contents/MacOS/Chromium", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// start relies on chromedp to pass --no-sandbox as root, and only then.
func start() error {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(find()), chromedp.WSURLReadTimeout(patience), chromedp.DisableGPU,
		chromedp.IgnoreCertErrors, // The stand-ins' authorities are made up for each run.
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))
	allocator, free := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, cancel := chromedp.NewContext(allocator)
	shared, stop = ctx, func() { cancel(); free() }
	return chromedp.Do(ctx)
}

// lacking skips a test that cannot run on this machine. Under CI nothing may be skipped.
func lacking(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(what)
	}
	t.Skip(what)
}
