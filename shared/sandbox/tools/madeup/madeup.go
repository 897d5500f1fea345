// Package madeup invents people for the demo and the tests. They have no names, every fiscal code
// begins with TST, and the birth place in it, Y000 and on, does not exist.
package madeup

import (
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

// Person is a registry record with its sign-in details.
type Person struct {
	people.Person
	Proof people.Proof
}

// FiscalCode is the nth made-up code. There are over 17 million.
func FiscalCode(n int) ident.ID {
	letters := n / 1000
	body := fmt.Sprintf("TST%c%c%c70A01Y%03d", 'A'+letters/676%26, 'A'+letters/26%26, 'A'+letters%26, n%1000)
	return ident.ID(body + string(ident.CheckLetter(body)))
}

// WithCard is the nth person with a health card.
func WithCard(n int, region ident.Region) Person {
	return Person{
		people.Person{ID: FiscalCode(n), Region: region, Assisted: true, BirthDate: rome.Date{Year: 1970, Month: 1, Day: 1}},
		people.Proof{Card: ident.CardNumber(fmt.Sprintf("80380%015d", n)), Date: rome.Date{Year: 2031, Month: 5, Day: 31}},
	}
}

// WithSTP is the nth person with an STP code.
func WithSTP(n int, region ident.Region) Person {
	return Person{
		people.Person{ID: ident.ID(fmt.Sprintf("STP999%010d", n)), Region: region, Assisted: true},
		people.Proof{Region: region, Date: rome.Date{Year: 2024, Month: 3, Day: 5}},
	}
}

// Crowd is the first count people with a card, spread over all regions in turn.
func Crowd(count int) iter.Seq[Person] {
	return func(yield func(Person) bool) {
		regions := ident.Regions()
		for n := range count {
			if !yield(WithCard(n, regions[n%len(regions)])) {
				return
			}
		}
	}
}

// WriteCSV writes a people file.
func WriteCSV(w io.Writer, all iter.Seq[Person]) error {
	file := csv.NewWriter(w)
	// A csv.Writer keeps its first error until Flush.
	_ = file.Write(strings.Fields("id region assisted card_number card_expiry stp_region stp_issued birth_date reactivated_on died_on previous_ids"))
	for p := range all {
		expiry, issued := p.Proof.Date, rome.Date{}
		if p.Proof.Card == "" {
			expiry, issued = issued, expiry
		}
		var previous []string
		for _, id := range p.PreviousIDs {
			previous = append(previous, string(id))
		}
		_ = file.Write([]string{string(p.ID), string(p.Region), strconv.FormatBool(p.Assisted), string(p.Proof.Card), cell(expiry),
			string(p.Proof.Region), cell(issued), cell(p.BirthDate), cell(p.ReactivatedOn), cell(p.DiedOn), strings.Join(previous, " ")})
	}
	file.Flush()
	return file.Error()
}

func cell(d rome.Date) string {
	if d.IsZero() {
		return ""
	}
	return d.String()
}
