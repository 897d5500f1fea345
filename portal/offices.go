package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/office"
	"pregresso/shared/postgres"
)

type importOfficesCommand struct{ imports.Flags }

func (importOfficesCommand) Help() string {
	return "Columns: code, name and region, and optionally kind (ASL or USMAF-SASN), active, address, hours, phone and url. " +
		"With --replace, the file is the full list of the regions that it names."
}

func (c importOfficesCommand) Run(ctx context.Context, core *cli.Core) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error { return c.Flags.Run(ctx, db, office.OfficesFile) })
}

type officesCommand struct {
	List    officesListCommand    `cmd:"" help:"List the offices."`
	Disable officesDisableCommand `cmd:"" help:"Close an office to all its staff, from their next request on. No import undoes it."`
	Enable  officesEnableCommand  `cmd:"" help:"Undo 'offices disable'."`
}

type regionFilter struct {
	Region string `placeholder:"REGION" help:"Only this region's, by code or name."`
}

func (f regionFilter) parse() (ident.Region, error) {
	if f.Region == "" {
		return "", nil
	}
	region, err := ident.ParseRegion(f.Region)
	if err != nil {
		return "", cli.BadSetting("--region", err)
	}
	return region, nil
}

type officesListCommand struct{ regionFilter }

func (c officesListCommand) Run(ctx context.Context, core *cli.Core) error {
	region, err := c.parse()
	if err != nil {
		return err
	}
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		offices, err := office.NewDirectory(db).Offices(ctx, region)
		if err != nil {
			return err
		}
		return printOffices(offices...)
	})
}

func printOffices(offices ...office.Office) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "CODE\tKIND\tREGION\tSTATE\tNAME")
	for _, o := range offices {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", o.Code, o.Kind, o.Region.Name(), o.State, o.Name)
	}
	return table.Flush()
}

type chosenOffice struct {
	Code string `arg:"" help:"The office's code."`
}

func (c chosenOffice) disable(ctx context.Context, core *cli.Core, disabled bool) error {
	code, err := office.ParseCode(c.Code, "")
	if err != nil {
		return cli.BadSetting("<code>", err)
	}
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		changed, err := office.NewDirectory(db).DisableOffice(ctx, code, disabled)
		if err != nil {
			return err
		}
		return printOffices(changed)
	})
}

type (
	officesDisableCommand struct{ chosenOffice }
	officesEnableCommand  struct{ chosenOffice }
)

func (c officesDisableCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.disable(ctx, core, true)
}

func (c officesEnableCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.disable(ctx, core, false)
}
