package main

import (
	"context"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/office"
)

type operatorsCommand struct {
	List    operatorsListCommand           `cmd:"" help:"List the profiles of operators and monitors."`
	Disable disableCommand[chosenOperator] `cmd:"" help:"Withdraw a person's profiles, from their next request on. No import undoes it."`
	Enable  enableCommand[chosenOperator]  `cmd:"" help:"Undo 'operators disable'."`
}

var profileListing = listing[office.Profile]{"FISCAL CODE\tROLE\tSTATE\tFOR", func(p office.Profile) string {
	name := p.Office.Name
	if p.Role == office.Monitor {
		name = p.Region.Name()
	}
	return fmt.Sprintf("%s\t%s\t%s\t%s %s", p.FiscalCode, p.Role, p.State, p.Scope(), name)
}}

type officeFilter struct {
	Office string `placeholder:"CODE" help:"Only at this office."`
}

func (f officeFilter) parse() (string, error) {
	if f.Office == "" {
		return "", nil
	}
	code, err := office.ParseCode(f.Office, "")
	if err != nil {
		return "", cli.BadSetting("--office", err)
	}
	return code, nil
}

type operatorsListCommand struct {
	regionFilter
	officeFilter
}

func (c operatorsListCommand) Run(ctx context.Context, core *cli.Core) error {
	region, err := c.regionFilter.parse()
	if err != nil {
		return err
	}
	code, err := c.officeFilter.parse()
	if err != nil {
		return err
	}
	return profileListing.print(ctx, core, func(directory *office.Directory) ([]office.Profile, error) {
		return directory.Staff(ctx, region, code)
	})
}

type chosenOperator struct {
	FiscalCode string `arg:"" help:"The fiscal code of an operator or monitor."`
	officeFilter
}

func (c chosenOperator) disable(ctx context.Context, core *cli.Core, disabled bool) error {
	person, err := ident.ParseFiscalCode(c.FiscalCode)
	if err != nil {
		return cli.BadSetting("<fiscal-code>", err)
	}
	code, err := c.parse()
	if err != nil {
		return err
	}
	return profileListing.print(ctx, core, func(directory *office.Directory) ([]office.Profile, error) {
		if err := directory.DisableOperator(ctx, person, code, disabled); err != nil {
			return nil, err
		}
		return directory.Profiles(ctx, person)
	})
}
