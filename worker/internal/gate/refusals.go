package gate

import (
	"context"

	"pregresso/worker/internal/gate/ebxml"
)

// refusal is a document that may not go in, and why.
type refusal struct {
	entry       ebxml.Entry
	code, cause string
	pending     bool // Waiting is enough.
}

// refusals lists the documents that may not go in as new ones, in the order of the submission.
func (g *Gate) refusals(ctx context.Context, entries []ebxml.Entry) ([]refusal, error) {
	faults := make([]error, len(entries))
	var readable []document
	for i, entry := range entries {
		d := g.document(entry)
		if faults[i] = entry.Err; faults[i] == nil && d.covered() {
			faults[i] = entry.PatientErr
		}
		if faults[i] == nil {
			readable = append(readable, d)
		}
	}
	results, err := g.judge(ctx, readable)
	if err != nil {
		return nil, err
	}
	var refusals []refusal
	for i, entry := range entries {
		if faults[i] != nil {
			refusals = append(refusals, refusal{entry, ebxml.BadMetadata, faults[i].Error(), false})
			continue
		}
		switch results[0] {
		case opposition:
			refusals = append(refusals, refusal{entry, g.blockedCode(),
				"blocked: the patient opposes the loading of documents from before 19 May 2020", false})
		case notFinal:
			refusals = append(refusals, refusal{entry, g.pendingCode(),
				"pending: the patient's outcome is not final, so submit this document again later", true})
		}
		results = results[1:]
	}
	return refusals, nil
}

func (g *Gate) document(entry ebxml.Entry) document {
	return document{
		patient: entry.Patient, loinc: entry.LOINC, priorConsent: entry.PriorConsent, privateCare: g.exemptsCare(entry.Regimes),
		created: g.era(entry.Created), serviceStart: g.era(entry.ServiceStart), serviceEnd: g.era(entry.ServiceStop),
	}
}

// covered reports whether the patient's decision matters.
func (d document) covered() bool {
	_, exempt := d.exemption()
	return !exempt
}

func (g *Gate) era(t ebxml.Time) era {
	if earliest, given := t.Earliest(g.Zone); given {
		return eraOf(earliest)
	}
	return unstated
}
