package main

import (
	"context"
	"errors"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/imports"
	"pregresso/shared/office"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

type importCommand struct {
	People    importPeopleCommand    `cmd:"" help:"Load the registry's file of people."`
	Offices   importOfficesCommand   `cmd:"" help:"Load a list of ASL and USMAF-SASN offices."`
	Operators importOperatorsCommand `cmd:"" help:"Load a list of operators and monitors."`
}

type importPeopleCommand struct {
	imports.Flags
	people.Mode
}

// Help is the long text of --help.
func (*importPeopleCommand) Help() string {
	return `Columns, in any order and in English or Italian: id and region (required), assisted, card_number, card_expiry,
stp_region, stp_issued, birth_date, reactivated_on, died_on, previous_ids.

People are updated by id and never deleted. A column that the file lacks keeps its stored values.
With --replace, people missing from the file become no longer assisted. The portal can serve meanwhile.`
}

// Run imports the file, whole or not at all.
func (c *importPeopleCommand) Run(ctx context.Context, core *cli.Core) error {
	if c.IsLive() {
		return cli.BadSetting("PREGRESSO_REGISTRY_URL", errors.New("a live registry is set, so no copy of the population is stored: unset it to import a file"))
	}
	return withSecrets(ctx, core, func(db *postgres.DB, ring secret.Ring) error {
		if err := people.CheckImport(ctx, db); err != nil {
			return err
		}
		if err := c.Flags.Run(ctx, db, people.NewTable(db, ring).Import()); err != nil {
			return err
		}
		joins, err := consent.NewRegister(db, nil).DisputedJoins(ctx)
		if len(joins) > 0 {
			fmt.Printf("Warning: previous_ids joins histories that disagree, one opposed and one revoked, for this many people: %d. "+
				"The opposition stands. `portal people joins` lists them, and `portal people unlink` parts two people.\n", len(joins))
		}
		return err
	})
}

type importOfficesCommand struct{ imports.Flags }

func (importOfficesCommand) Help() string {
	return "Columns: code, name and region, and optionally kind (ASL or USMAF-SASN), active, address, hours, phone and url. " +
		"With --replace, the file is the full list of the regions that it names."
}

func (c importOfficesCommand) Run(ctx context.Context, core *cli.Core) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error { return c.Flags.Run(ctx, db, office.OfficesFile) })
}

type importOperatorsCommand struct{ imports.Flags }

func (importOperatorsCommand) Help() string {
	return "One row for each profile. An operator has the columns fiscal_code and office. A monitor has fiscal_code, " +
		"role (monitor) and region (a region, or national). The column active is optional. " +
		"With --replace, the file is the full list of the roles and regions that it names."
}

func (c importOperatorsCommand) Run(ctx context.Context, core *cli.Core) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error { return c.Flags.Run(ctx, db, office.OperatorsFile) })
}
