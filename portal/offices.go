package main

import (
	"context"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/office"
)

type officesCommand struct {
	List    officesListCommand           `cmd:"" help:"List the offices."`
	Disable disableCommand[chosenOffice] `cmd:"" help:"Close an office to all its staff, from their next request on. No import undoes it."`
	Enable  enableCommand[chosenOffice]  `cmd:"" help:"Undo 'offices disable'."`
}

var officeListing = listing[office.Office]{"CODE\tKIND\tREGION\tSTATE\tNAME", func(o office.Office) string {
	return fmt.Sprintf("%s\t%s\t%s\t%s\t%s", o.Code, o.Kind, o.Region.Name(), o.State, o.Name)
}}

type officesListCommand struct{ regionFilter }

func (c officesListCommand) Run(ctx context.Context, core *cli.Core) error {
	region, err := c.parse()
	if err != nil {
		return err
	}
	return officeListing.print(ctx, core, func(directory *office.Directory) ([]office.Office, error) {
		return directory.Offices(ctx, region)
	})
}

type chosenOffice struct {
	Code string `arg:"" help:"The office's code."`
}

func (c chosenOffice) disable(ctx context.Context, core *cli.Core, disabled bool) error {
	code, err := office.ParseCode(c.Code, "")
	if err != nil {
		return cli.BadSetting("<code>", err)
	}
	return officeListing.print(ctx, core, func(directory *office.Directory) ([]office.Office, error) {
		changed, err := directory.DisableOffice(ctx, code, disabled)
		return []office.Office{changed}, err
	})
}
