package gate

import (
	"context"
	"errors"
	"fmt"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

// cutOff is the first instant that an opposition does not cover.
var cutOff = rome.Date{Year: 2020, Month: time.May, Day: 19}.Start()

// The LOINC codes of the documents that the decree exempts.
const (
	pharmaceuticalPrescription = "57833-6"
	specialistPrescription     = "57832-8"
)

// era is all that matters about a time. A zero time.Time could not stand for "not stated": callers
// do send the year 1, and it is old.
type era uint8

const (
	unstated era = iota
	beforeCutOff
	sinceCutOff
)

// eraOf takes the earliest instant that a time can mean, so that doubt counts as old.
func eraOf(earliest time.Time) era {
	if earliest.Before(cutOff) {
		return beforeCutOff
	}
	return sinceCutOff
}

// document is what a verdict rests on, whichever way it was asked for.
type document struct {
	patient                           ident.ID
	created, serviceStart, serviceEnd era
	loinc                             string
	priorConsent, privateCare         bool
}

func (d document) old() bool {
	event := d.serviceEnd
	if event == unstated {
		event = d.serviceStart
	}
	return d.created != sinceCutOff || event == beforeCutOff
}

// result is a verdict and the row of the table that gave it.
type result struct {
	Verdict string `json:"verdict"`
	Reason  string `json:"reason"`
}

var (
	notOld       = result{"allowed", "not_old"}
	prescription = result{"allowed", "prescription"}
	priorConsent = result{"allowed", "prior_consent"}
	privateCare  = result{"allowed", "private_care"}
	notFinal     = result{"pending", "not_final"}
	opposition   = result{"blocked", "opposition"}
	noOpposition = result{"allowed", "no_opposition"}

	byStanding = map[consent.Standing]result{consent.Pending: notFinal, consent.Blocked: opposition, consent.Free: noOpposition}
)

// exemption is the result that a document has whatever its patient decided, if there is one.
func (d document) exemption() (result, bool) {
	switch {
	case !d.old():
		return notOld, true
	case d.loinc == pharmaceuticalPrescription || d.loinc == specialistPrescription:
		return prescription, true
	case d.priorConsent:
		return priorConsent, true
	case d.privateCare:
		return privateCare, true
	}
	return result{}, false
}

// judge gives each document its result, in order. It asks the register once, and only about the
// patients whose decision matters, so that today's documents flow while the database is down.
func (g *Gate) judge(ctx context.Context, documents []document) ([]result, error) {
	results := make([]result, len(documents))
	open := make([]int, 0, len(documents))
	patients := make([]ident.ID, 0, len(documents))
	for i, d := range documents {
		var exempt bool
		if results[i], exempt = d.exemption(); !exempt {
			open, patients = append(open, i), append(patients, d.patient)
		}
	}
	if len(open) == 0 {
		return results, nil
	}

	ctx, cancel := context.WithTimeout(ctx, RegisterTimeout)
	defer cancel()
	standings, err := g.Register.Standings(ctx, patients)
	if err != nil {
		return nil, fmt.Errorf("read standings: %w", err)
	}
	for _, i := range open {
		standing, answered := standings[documents[i].patient]
		found, known := byStanding[standing]
		if !answered || !known {
			return nil, errors.New("the register gave no standing for a patient")
		}
		results[i] = found
	}
	return results, nil
}
