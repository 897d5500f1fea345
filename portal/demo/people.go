package main

import (
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
)

// sample is a made-up person, and what they are there to show.
type sample struct {
	madeup.Person
	Title, Note string
}

// samples are numbered below 100, which leaves the other numbers to the parts.
func samples() []sample {
	const lombardia, lazio, campania, veneto, sicilia = "030", "120", "150", "050", "190"
	today := rome.DateOf(time.Now())

	uncovered := madeup.WithCard(4, campania)
	uncovered.Assisted, uncovered.DiedOn = false, today.Add(-1, 0)
	former := madeup.WithCard(5, sicilia)
	former.Assisted = false
	adult := madeup.WithCard(6, veneto)
	adult.BirthDate = today.Add(-18, -3)
	reactivated := madeup.WithCard(7, lazio)
	reactivated.ReactivatedOn = today.Add(0, -3)

	return []sample{
		{madeup.WithCard(1, lombardia), "Health card", "The usual case."},
		{madeup.WithSTP(2, lazio), "STP code", "A foreigner without a residence permit."},
		{madeup.WithCard(3, ident.SASN), "Seafarer", "SASN is notified in place of a region."},
		{uncovered, "Without cover", "Listed as deceased, which no period admits: is turned away."},
		{former, "No longer assisted", "The demo's periods admit them. Their last region is notified."},
		{adult, "New adult", "Has just turned 18, and can still decide after the period ends."},
		{reactivated, "Reactivated cover", "After the period ends, can still decide at a counter, if they never did."},
	}
}

// Details are what the person types after their code, as label and value.
func (s sample) Details() [2][2]string {
	date := s.Proof.Date.Start().Format("02/01/2006")
	if s.Proof.Card == "" {
		return [2][2]string{{"region", s.Proof.Region.Name()}, {"issued", date}}
	}
	return [2][2]string{{"card", string(s.Proof.Card)}, {"expires", date}}
}

// Form is the path of the person's sign-in form.
func (s sample) Form() string {
	if s.Proof.Card == "" {
		return "/en/stp"
	}
	return "/en/card"
}

// announce tells the terminal where to go and whom to try.
func (d *demo) announce(out io.Writer) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "\nPregresso is running.\n\n  Portal\t%s/\n  Demo page\t%s/  <- start here, for a five-minute tour\n", d.PortalURL, d.URL)
	fmt.Fprint(table, "\nMade-up people to try:\n\n")
	for _, person := range d.people {
		details := person.Details()
		fmt.Fprintf(table, "  %s\t%s\t%s %s\t%s %s\n", person.Title, person.ID, details[0][0], details[0][1], details[1][0], details[1][1])
	}
	for _, part := range d.parts {
		for i, hint := range part.hints {
			if i == 0 {
				fmt.Fprintln(table)
			}
			fmt.Fprintln(table, hint)
		}
	}
	fmt.Fprint(table, "\nCtrl-C stops everything.\n")
	_ = table.Flush()
}
