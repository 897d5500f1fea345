package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"pregresso/shared/sandbox/outside/xds"
)

var gateReasons = map[string]string{
	"not_old":       "The document and its clinical event are from 19 May 2020 or later.",
	"prescription":  "An opposition does not cover prescriptions.",
	"prior_consent": "The document is already in a regional FSE under a specific consent.",
	"not_final":     "This person can still decide, or their opposition is not on the block list yet. Try again after ending the period.",
	"opposition":    "This person opposed, and is on the block list.",
	"no_opposition": "This person has no standing opposition.",
}

func (g *gateDemo) check(ctx context.Context, t *gateTrial) error {
	document := map[string]any{"patient_id": t.Patient, "created_at": t.Created, "type_code": t.Type, "prior_consent": t.PriorConsent}
	if t.ServiceEnd != "" {
		document["service_end"] = t.ServiceEnd
	}
	request, _ := json.MarshalIndent(map[string]any{"documents": []any{document}}, "", "  ") // Texts and a flag cannot fail.
	status, answer, err := g.caller.Check(ctx, request)
	if err != nil {
		return err
	}
	t.Request, t.Status, t.Answer = string(request), status, string(answer)
	var read struct {
		Detail  string
		Results []struct{ Verdict, Reason string }
	}
	err = json.Unmarshal(answer, &read)
	t.Verdict, t.Meaning = "error", read.Detail
	if len(read.Results) == 1 {
		t.Verdict, t.Meaning = read.Results[0].Verdict, gateReasons[read.Results[0].Reason]
	}
	return err
}

func (g *gateDemo) submit(ctx context.Context, t *gateTrial) error {
	compact := strings.NewReplacer("-", "").Replace
	request := xds.Submission(xds.Document{
		Patient: t.Patient, Created: compact(t.Created), ServiceStop: compact(t.ServiceEnd), Type: t.Type, PriorConsent: t.PriorConsent,
	})
	earlier := len(g.registry.Received())
	status, answer, err := g.caller.Submit(ctx, request)
	if err != nil {
		return err
	}
	t.Request, t.Status, t.Answer = string(request), status, string(answer)
	response, err := xds.ReadResponse(answer)
	t.Verdict, t.Meaning = response.Summary(), response.Fault
	if errs := response.Registry.Errors; len(errs) > 0 {
		t.Verdict, t.Meaning = errs[0].Code, errs[0].Context+"."
	}
	t.Meaning += fmt.Sprintf(" Submissions that reached the registry: %d.", len(g.registry.Received())-earlier)
	return err
}

func (g *gateDemo) askConsent(ctx context.Context, t *gateTrial) error {
	request := xds.ConsentQuery(t.Patient)
	status, answer, err := g.caller.Ask(ctx, request)
	if err != nil {
		return err
	}
	t.Request, t.Status, t.Answer = string(request), status, string(answer)
	consents, err := xds.ReadConsents(answer)
	t.Verdict, t.Meaning = consents.Summary(), "The gate states no consent: "+consents.Fault+consents.Error.Context+"."
	for _, consent := range consents.List {
		t.Meaning = "Consent C4 is the opposition. " + gateReasons["no_opposition"]
		if consent.Value == "true" {
			t.Meaning = "Consent C4 is the opposition. " + gateReasons["opposition"]
		}
	}
	return err
}
