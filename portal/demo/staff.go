package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/madeup"
)

func init() { parts = append(parts, startStaff) }

const demoOffices = `code,name,region,address,hours,phone,url
030901,ASL di prova Nord,Lombardia,"Via di Prova 1, Esempio","Da lunedì a venerdì, 8:30-12:30",000 000001,https://asl-nord.example
030902,ASL di prova Laghi,Lombardia,"Piazza di Prova 2, Esempio","Martedì e giovedì, 9-16",000 000002,
120901,ASL di prova Centro,Lazio,"Viale di Prova 3, Esempio","Da lunedì a sabato, 8-13",000 000003,https://asl-centro.example
150901,ASL di prova Sud,Campania,,,,
001901,USMAF-SASN di prova,SASN,"Molo di Prova 4, Esempio",,000 000004,
`

var demoOperator, demoMonitor = madeup.FiscalCode(200), madeup.FiscalCode(202)

// staffMember is a made-up operator or monitor. Profiles are rows of office, role and region.
type staffMember struct {
	ID          ident.ID
	Title, Note string
	profiles    []string
}

var demoStaff = []staffMember{
	{demoOperator, "Operator", "Works at an ASL of Lombardia.", []string{"030901,operator,"}},
	{madeup.FiscalCode(201), "Operator, several profiles", "An ASL of Lazio, a USMAF-SASN office and Lombardia's report.",
		[]string{"120901,operator,", "001901,operator,", ",monitor,030"}},
	{demoMonitor, "Monitor", "Reads the national report.", []string{",monitor,national"}},
}

func startStaff(_ context.Context, d *demo) (part, error) {
	child := madeup.WithCard(210, "030")
	child.BirthDate = rome.DateOf(time.Now()).Add(-9, 0)
	hints := []string{"Staff sign in with SPID at " + d.PortalURL + "/en/counter:"}
	for _, member := range demoStaff {
		signInAs = append(signInAs, idp.Person{ID: member.ID, Title: member.Title})
		hints = append(hints, fmt.Sprintf("  %s  %s", member.ID, member.Title))
	}
	return part{
		people:  []sample{{child, "Child", "A parent can decide for them at a counter."}},
		start:   d.importStaff,
		section: "staff.html",
		view: func(*http.Request) (any, error) {
			return struct {
				PortalURL string
				Staff     []staffMember
			}{d.PortalURL, demoStaff}, nil
		},
		hints: hints,
	}, nil
}

func (d *demo) importStaff(ctx context.Context) error {
	operators := "fiscal_code,office,role,region\n"
	for _, member := range demoStaff {
		for _, profile := range member.profiles {
			operators += string(member.ID) + "," + profile + "\n"
		}
	}
	for _, list := range [][2]string{{"offices", demoOffices}, {"operators", operators}} {
		write := func(file io.Writer) error {
			_, err := io.WriteString(file, list[1])
			return err
		}
		if err := d.world.Import(ctx, write, "portal", "import", list[0]); err != nil {
			return err
		}
	}
	return nil
}
