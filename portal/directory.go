package main

import (
	"context"
	"fmt"
	"os"
	"text/tabwriter"

	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/office"
	"pregresso/shared/postgres"
)

// What the commands offices and operators share.

// chosen is an office or a person, as the command line names them.
type chosen interface {
	disable(ctx context.Context, core *cli.Core, disabled bool) error
}

type disableCommand[T chosen] struct {
	Chosen T `embed:""`
}

func (c disableCommand[T]) Run(ctx context.Context, core *cli.Core) error {
	return c.Chosen.disable(ctx, core, true)
}

type enableCommand[T chosen] struct {
	Chosen T `embed:""`
}

func (c enableCommand[T]) Run(ctx context.Context, core *cli.Core) error {
	return c.Chosen.disable(ctx, core, false)
}

// listing prints one kind of row.
type listing[Row any] struct {
	heading string
	line    func(Row) string
}

// print lists the rows that work on the directory returns.
func (l listing[Row]) print(ctx context.Context, core *cli.Core, work func(*office.Directory) ([]Row, error)) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		rows, err := work(office.NewDirectory(db))
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, l.heading)
		for _, row := range rows {
			fmt.Fprintln(table, l.line(row))
		}
		return table.Flush()
	})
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
