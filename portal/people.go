package main

import (
	"context"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"pregresso/shared/audit"
	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/secret"
)

type peopleCommand struct {
	Joins   peopleJoinsCommand   `cmd:"" help:"List linked codes whose decisions disagree. They may be two people."`
	Unlink  peopleUnlinkCommand  `cmd:"" help:"Undo a wrong link between codes, and give each its own history back."`
	Pending peoplePendingCommand `cmd:"" help:"List the people whom seals pass over, as the live registry's record of them cannot be read."`
}

type peopleJoinsCommand struct{}

func (peopleJoinsCommand) Run(ctx context.Context, core *cli.Core) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		joins, err := consent.NewRegister(db, nil).DisputedJoins(ctx)
		if err != nil {
			return err
		}
		if len(joins) == 0 {
			fmt.Println("No linked codes disagree.")
			return nil
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "CURRENT CODE\tOPPOSED\tREVOKED")
		for _, join := range joins {
			fmt.Fprintf(table, "%s\t%s\t%s\n", join.ID, join.Opposed, join.Revoked)
		}
		fmt.Fprintln(table, "\nIn each the opposition stands until the person decides again. If they are two people, run `portal people unlink CODE`.")
		return table.Flush()
	})
}

type peoplePendingCommand struct{}

func (peoplePendingCommand) Run(ctx context.Context, core *cli.Core) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		records, err := consent.NewRegister(db, nil).UnreadableRecords(ctx)
		if err != nil {
			return err
		}
		if len(records) == 0 {
			fmt.Println("No seal has had to pass over anyone.")
			return nil
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "CODE\tSINCE\tWHAT IS WRONG")
		for _, record := range records {
			fmt.Fprintf(table, "%s\t%s\t%s\n", record.ID, record.Since.In(rome.Zone).Format(time.DateTime), record.Problem)
		}
		fmt.Fprintln(table, "\nHave the registry correct these records. The worker tries them again at every pass.")
		return table.Flush()
	})
}

type peopleUnlinkCommand struct {
	personArgument
	cli.Confirmation
}

// Help is the long text of --help.
func (*peopleUnlinkCommand) Help() string {
	return `Give the code that was wrongly listed as an earlier one. Its own earlier codes go with it. The current code will do
if only one leads to it. Correct the file or the live registry too: listing the link again joins them again.`
}

func (c *peopleUnlinkCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.open(ctx, core, func(p aboutPerson) error {
		parting, err := people.PlanParting(ctx, p.db, p.registry, p.id)
		if err != nil {
			return err
		}
		effect := "These codes will become two people:\n"
		for _, side := range [][]ident.ID{parting.Leaving, parting.Staying} {
			file, err := p.register.File(ctx, people.Person{ID: side[0], PreviousIDs: side[1:]})
			if err != nil {
				return err
			}
			effect += fmt.Sprintf("  %s: %s\n", strings.Join(postgres.Texts(side), " "), partedOutcomes[file.Standing().Value])
		}
		err = c.Confirm(ctx, "%sA loaded document cannot be taken back. If someone may have relied on the other's opposition, "+
			"grant them a window first with `portal window grant`.", effect)
		if err != nil {
			return err
		}
		for _, id := range []ident.ID{parting.Leaving[0], parting.Staying[0]} {
			if err := p.log.RecordAbout(ctx, "people unlink", id); err != nil {
				return err
			}
		}
		if err := p.register.Unlink(ctx, parting); err != nil {
			return err
		}
		fmt.Println("Unlinked. The regions and the block list follow at the worker's next pass.")
		if !c.IsLive() {
			fmt.Println("Now import a corrected file with a row for each of the two: the link may have copied dates from one to the other.")
		}
		return nil
	})
}

var partedOutcomes = map[consent.Value]string{
	consent.Opposed: "opposed, so their old documents stay out",
	consent.Revoked: "revoked, so their old documents may be loaded",
	consent.None:    "never decided, so their old documents may be loaded",
}

// personArgument is for a command about one person.
type personArgument struct {
	Code string `arg:"" help:"A fiscal code or an STP code."`
	people.Source
}

type aboutPerson struct {
	id       ident.ID
	db       *postgres.DB
	registry people.Registry
	register *consent.Register
	log      *audit.Log
}

func (a personArgument) open(ctx context.Context, core *cli.Core, work func(aboutPerson) error) error {
	id, err := ident.ParseID(a.Code)
	if err != nil {
		return cli.BadSetting("CODE", err)
	}
	return withSecrets(ctx, core, func(db *postgres.DB, ring secret.Ring) error {
		registry, err := a.Registry(db, ring)
		if err != nil {
			return err
		}
		return work(aboutPerson{id, db, registry, consent.NewRegister(db, registry), audit.New(db, ring)})
	})
}
