package people

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

// The live registry's messages, as docs/registry.openapi.yaml describes them. This is our own
// contract, as we do not have the interface of the national registry.

type lookupRequest struct {
	IDs []ident.ID `json:"ids"`
}

type matchRequest struct {
	ID         ident.ID         `json:"id"`
	CardNumber ident.CardNumber `json:"card_number,omitempty"`
	CardExpiry string           `json:"card_expiry,omitempty"`
	STPRegion  ident.Region     `json:"stp_region,omitempty"`
	STPIssued  string           `json:"stp_issued,omitempty"`
}

func newMatchRequest(id ident.ID, proof Proof) matchRequest {
	if id.IsSTP() {
		return matchRequest{ID: id, STPRegion: proof.Region, STPIssued: proof.Date.String()}
	}
	return matchRequest{ID: id, CardNumber: proof.Card, CardExpiry: proof.Date.String()}
}

type lookupAnswer struct {
	Results []json.RawMessage `json:"results"` // Read one by one, so that a faulty record spoils no other.
}

var errOtherCode = errors.New("it answers for another code than the one asked")

// read adds each result to all. Nobody may be left out: silence must not read as "unknown".
func (a lookupAnswer) read(asked []ident.ID, all Answer) error {
	if len(a.Results) != len(asked) {
		return fmt.Errorf("it gave %d results for %d codes", len(a.Results), len(asked))
	}
	owners, contested := map[ident.ID]ident.ID{}, map[ident.ID]bool{}
	for i, text := range a.Results {
		var r result
		decodeErr := json.Unmarshal(text, &r) // It reads every field that it can.
		person, known, err := r.read(asked[i], "found", "unknown")
		switch {
		case errors.Is(err, errOtherCode):
			return fmt.Errorf("result %d: %w", i+1, err)
		case decodeErr != nil: // Its text can quote the answer.
			all.Unreadable[asked[i]] = errors.New("a field has the wrong JSON type")
		case err != nil:
			all.Unreadable[asked[i]] = err
		case known:
			all.Found[asked[i]] = person
			for _, code := range person.Codes() {
				if owners[code] = cmp.Or(owners[code], person.ID); owners[code] != person.ID {
					contested[owners[code]], contested[person.ID] = true, true
				}
			}
		}
	}
	for _, id := range asked {
		if contested[all.Found[id].ID] {
			delete(all.Found, id)
			all.Unreadable[id] = errors.New("one of its codes belongs to another person too")
		}
	}
	return nil
}

// result is the answer about one code.
type result struct {
	ID     ident.ID `json:"id"`
	Status string   `json:"status"`
	Person *record  `json:"person"`
}

// read takes the two statuses that the operation allows.
func (r result) read(asked ident.ID, yes, no string) (Person, bool, error) {
	switch {
	case r.ID != asked:
		return Person{}, false, errOtherCode
	case r.Status == no && r.Person == nil:
		return Person{}, false, nil
	case r.Status != yes || r.Person == nil:
		return Person{}, false, fmt.Errorf("the status is neither %s with a person nor %s without one", yes, no)
	}
	person, err := r.Person.read()
	if err == nil && !slices.Contains(person.Codes(), asked) {
		err = errors.New("the person does not have the code that was asked")
	}
	return person, err == nil, err
}

type record struct {
	ID            ident.ID     `json:"id"`
	PreviousIDs   []ident.ID   `json:"previous_ids"`
	Region        ident.Region `json:"region"`
	Assisted      *bool        `json:"assisted"`
	BirthDate     *string      `json:"birth_date"`
	ReactivatedOn *string      `json:"reactivated_on"`
	DiedOn        *string      `json:"died_on"`
}

func (r record) read() (Person, error) {
	if r.Assisted == nil {
		return Person{}, errors.New("assisted is missing")
	}
	if !slices.Contains(ident.Regions(), r.Region) {
		return Person{}, errors.New("region is not one of the 22 codes")
	}
	person := Person{ID: r.ID, Region: r.Region, Assisted: *r.Assisted}
	person.PreviousIDs = slices.Compact(slices.Sorted(slices.Values(r.PreviousIDs)))
	for _, code := range person.Codes() {
		if clean, err := ident.ParseID(string(code)); err != nil || clean != code {
			return Person{}, errors.New("id or previous_ids holds a code that is not valid")
		}
	}
	if slices.Contains(person.PreviousIDs, person.ID) {
		return Person{}, errors.New("previous_ids holds the current code")
	}
	return person, cmp.Or(
		readDate("birth_date", r.BirthDate, &person.BirthDate),
		readDate("reactivated_on", r.ReactivatedOn, &person.ReactivatedOn),
		readDate("died_on", r.DiedOn, &person.DiedOn))
}

func readDate(field string, text *string, date *rome.Date) (err error) {
	if text == nil {
		return nil
	}
	if *date, err = rome.ParseDate(*text); err != nil {
		return fmt.Errorf("%s: %w", field, err)
	}
	return nil
}
