package main

import (
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/world"
)

func TestADocumentCanBeTriedAgainstTheGateBeforeAndAfterThePeriodEnds(t *testing.T) {
	page := browser.New(t, browser.Options{})
	demo := startDemo(t, t.TempDir())
	if _, err := world.NewVisitor(demo.portal, nil).Decide(t.Context(), samples()[0].Person, world.Oppose); err != nil {
		t.Fatal(err)
	}
	page.Go(demo.page)
	page.ClickText("Ask for a verdict")
	page.WaitText("pending This person can still decide")
	page.ClickText("Ask about the patient (ConsentQuery)")
	page.WaitText("Failure PregressoPending The gate states no consent")

	page.ClickText("End the period now")
	page.WaitText("Block list, version 1")
	page.ClickText("Ask for a verdict")
	page.WaitText("blocked This person opposed")
	page.ClickText("Ask about the patient (ConsentQuery)")
	page.WaitText("Success C4=true Consent C4 is the opposition. This person opposed")
	page.Click("#gate summary")
	page.WaitText("ConsentQueryResponse")
	page.Screenshot("demo-gate-consent")
	page.ClickText("Submit it to the registry (XDS)")
	page.WaitText("Submissions that reached the registry: 0.")

	page.Click("#gate [name=prior_consent]")
	page.ClickText("Submit it to the registry (XDS)")
	page.WaitText("Success Submissions that reached the registry: 1.")
	page.Click("#gate summary")
	page.WaitText("urn:pregresso:priorConsent")
	page.Axe()
	page.Screenshot("demo-gate")
	page.Resize(320, 640)
	page.Screenshot("demo-gate-narrow")
	if browser.Eval[bool](page, `document.documentElement.scrollWidth > 320`) {
		t.Error("the request makes the page wider than a narrow screen")
	}
}
