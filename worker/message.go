package main

import (
	"context"
	"fmt"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/notify"
)

type messageCommands struct {
	Show  showMessageCommand  `cmd:"" audit:"try" help:"Print the exact notification that a made-up person would get. Sends nothing."`
	Set   setMessageCommand   `cmd:"" help:"Make notifications from a template, for all regions or for one."`
	Reset resetMessageCommand `cmd:"" help:"Remove the template of all regions, or one region's own."`
}

type showMessageCommand struct {
	File string `arg:"" optional:"" help:"A template to try, with no database. Left out, the one in force."`
	regionFilter
	STP    bool `name:"stp" help:"For a person with an STP code."`
	Source bool `help:"Print the template itself, to keep or to edit."`
}

// Run prints nothing but the message, so that it can be passed on as it is.
func (c *showMessageCommand) Run(ctx context.Context, core *cli.Core) error {
	region, err := c.scope()
	if err != nil {
		return err
	}
	template, err := c.template(ctx, core, region)
	if err != nil {
		return err
	}
	if c.Source {
		fmt.Println(template.Source())
		return nil
	}
	sample := notify.Message{
		MessageID: "00000000-0000-4000-8000-000000000001", PatientID: "TSTAAA70A01Y001M",
		OpposedAt: time.Date(2024, time.June, 30, 21, 59, 12, 0, time.UTC),
	}
	if c.STP {
		sample.PatientID = "STP9990000000001"
	}
	if region == notify.AllRegions {
		region = ident.SASN
	}
	fmt.Println(template.Show(sample, region))
	return nil
}

func (c *showMessageCommand) template(ctx context.Context, core *cli.Core, region ident.Region) (*notify.Template, error) {
	if c.File != "" {
		return readTemplate(c.File)
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return nil, err
	}
	defer db.Close()
	return notify.StoredTemplate(ctx, db, region)
}

type setMessageCommand struct {
	File string `arg:"" help:"The template. It is copied into the database."`
	regionFilter
}

// Run refuses a faulty template before it changes anything.
func (c *setMessageCommand) Run(ctx context.Context, core *cli.Core) error {
	template, err := readTemplate(c.File)
	if err != nil {
		return err
	}
	return c.storeTemplate(ctx, core, template)
}

type resetMessageCommand struct{ regionFilter }

// Run returns a region to the common template, or the common one to the built-in message.
func (c *resetMessageCommand) Run(ctx context.Context, core *cli.Core) error {
	return c.storeTemplate(ctx, core, nil)
}

func readTemplate(path string) (*notify.Template, error) {
	source, err := cli.ReadFile("the template", path)
	if err != nil {
		return nil, err
	}
	template, err := notify.ParseTemplate(string(source))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return template, nil
}

// scope is the one region chosen, or all of them as one.
func (f regionFilter) scope() (ident.Region, error) {
	regions, err := f.regions()
	if len(regions) != 1 {
		return notify.AllRegions, err
	}
	return regions[0], nil
}

func (f regionFilter) storeTemplate(ctx context.Context, core *cli.Core, template *notify.Template) error {
	region, err := f.scope()
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	own, err := notify.SetTemplate(ctx, db, region, template)
	if err != nil {
		return err
	}
	fmt.Println("Done. Running workers follow within seconds. Parked messages wait for `worker retry`.")
	for _, region := range own {
		fmt.Printf("%s %s uses a template of its own.\n", region, region.Name())
	}
	return nil
}
