package gallery_test

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/network"

	"pregresso/shared/sandbox/tools/browser"
)

// inBothFonts checks a page in our font and in the system's, which a first visit on a slow line gets.
func inBothFonts(p *browser.Page, url string, check func()) {
	p.Go(url)
	browser.Eval[bool](p, `document.fonts.ready.then(() => true)`)
	check()
	browser.Eval[string](p, `document.body.style.fontFamily = "system-ui, sans-serif"`)
	check()
}

func TestOnAPhoneEveryWayInIsWithin1000Pixels(t *testing.T) { checkWaysIn(t, "it", "uk") }

func checkWaysIn(t *testing.T, codes ...string) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 360, Height: 640})
	for _, code := range codes {
		needFont(t, p, s, code)
		for _, sample := range []string{"start", "start-closed"} {
			inBothFonts(p, s.url+"/"+code+"/gallery/"+sample, func() {
				end := browser.Eval[float64](p, `document.querySelector(".ways").getBoundingClientRect().bottom`)
				if t.Logf("%s-%s: %.0f px", code, sample, end); end > 1000 {
					t.Errorf("%s-%s: the ways in end %.0f px down", code, sample, end)
				}
			})
		}
	}
}

func TestTheCounterFitsItsMonitorWithoutScrolling(t *testing.T) { checkCounterFits(t, "it") }

func checkCounterFits(t *testing.T, codes ...string) {
	s, p := newSite(t, ""), browser.New(t, browser.Options{Width: 1366, Height: 768})
	for _, code := range codes {
		s.each(code, func(name, url string) {
			if !strings.HasPrefix(name, code+"-counter") || name == code+"-counter-only" { // That one is a citizen's page.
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
	const bytesASecond = 400_000 / 8
	s := newSite(t, "")
	for _, code := range []string{"it", "de"} { // German's lines break most differently in the two fonts.
		p := browser.New(t, browser.Options{Width: 360, Height: 640})
		browser.Call(p, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
			MatchedNetworkConditions: []*network.Conditions{{Latency: 400, DownloadThroughput: bytesASecond, UploadThroughput: bytesASecond}},
		})
		p.Go(s.url + "/" + code + "/gallery/start")
		shift := browser.Eval[float64](p, layoutShift)
		if t.Logf("%s: layout shift %.3f", code, shift); shift >= 0.05 {
			t.Errorf("%s: the layout shifts by %.3f", code, shift)
		}
	}
}
