package gallery_test

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/network"

	"pregresso/shared/sandbox/browser"
)

// inBothFonts checks a page in our font and in the system's, which a first visit on a slow line gets.
func inBothFonts(p *browser.Page, url string, check func()) {
	p.Go(url)
	browser.Eval[bool](p, `document.fonts.ready.then(() => true)`)
	check()
	browser.Eval[string](p, `document.body.style.fontFamily = "system-ui, sans-serif"`)
	check()
}

func TestOnAPhoneEveryWayInIsWithin1000Pixels(t *testing.T) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 360, Height: 640})
	for _, lang := range s.views.Catalog().Languages() {
		s.each(lang.Code, func(name, url string) {
			if name != lang.Code+"-start" && name != lang.Code+"-start-closed" || strings.Contains(lang.Code, "-XA") {
				return
			}
			inBothFonts(p, url, func() {
				end := browser.Eval[float64](p, `document.querySelector(".ways").getBoundingClientRect().bottom`)
				if t.Logf("%s: %.0f px", name, end); end > 1000 {
					t.Errorf("%s: the ways in end %.0f px down", name, end)
				}
			})
		})
	}
}

func TestTheCounterFitsItsMonitorWithoutScrolling(t *testing.T) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 1366, Height: 768})
	for _, code := range []string{"it", "de"} { // German has the longest texts.
		s.each(code, func(name, url string) {
			if !strings.HasPrefix(name, code+"-counter") || name == code+"-counter-only" {
				return
			}
			inBothFonts(p, url, func() {
				size := browser.Eval[[2]int](p, `[document.documentElement.scrollWidth, document.documentElement.scrollHeight]`)
				if size[0] > 1366 || size[1] > 768 {
					t.Errorf("%s is %d by %d px", name, size[0], size[1])
				}
			})
		})
	}
}

// layoutShift adds up every shift so far, which is at least the worst burst that CLS counts.
const layoutShift = `document.fonts.ready.then(() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))).then(() => {
	const observer = new PerformanceObserver(() => {});
	observer.observe({type: "layout-shift", buffered: true});
	return observer.takeRecords().reduce((sum, shift) => sum + shift.value, 0);
})`

func TestTheStartPageHoldsStillOnASlowPhone(t *testing.T) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 360, Height: 640})
	const bytesASecond = 400_000 / 8
	browser.Call(p, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
		MatchedNetworkConditions: []*network.Conditions{{Latency: 400, DownloadThroughput: bytesASecond, UploadThroughput: bytesASecond}},
	})
	p.Go(s.url + "/it/gallery/start")
	shift := browser.Eval[float64](p, layoutShift)
	if t.Logf("layout shift: %.3f", shift); shift >= 0.05 {
		t.Errorf("the layout shifts by %.3f", shift)
	}
}
