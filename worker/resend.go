package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"pregresso/shared/audit"
	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/notify"
)

type resendCommand struct {
	Region string `required:"" placeholder:"CODE" help:"The region, by its code or name."`
	cli.Confirmation
}

// Help is the long text of --help.
func (*resendCommand) Help() string {
	return "For a region that lost its data, or whose messages another host acknowledged: import the right URL first. " +
		"The messages get new ids. Nobody leaves the block list meanwhile."
}

// Run sends nothing itself.
func (c *resendCommand) Run(ctx context.Context, core *cli.Core) error {
	region, err := ident.ParseRegion(c.Region)
	if err != nil {
		return cli.BadSetting("--region", err)
	}
	ring, err := core.Ring()
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	endpoints, err := notify.Endpoints(ctx, db)
	if err != nil {
		return err
	}
	warnOfSharedURLs(endpoints)
	where := "once it has a URL"
	if i := slices.IndexFunc(endpoints, func(e notify.Endpoint) bool { return e.Region == region && e.URL != "" }); i >= 0 {
		where = "at " + endpoints[i].URL
	}
	if err := c.Confirm(ctx, "%s %s will be sent all its standing oppositions again, %s.", region, region.Name(), where); err != nil {
		return err
	}
	// The region's earlier acknowledgements go, so the log must say whose they were.
	if err := audit.New(db, ring).RecordCommand(ctx, "worker resend --region "+string(region)); err != nil {
		return err
	}
	messages, err := notify.Resend(ctx, db, region)
	if err != nil {
		return err
	}
	fmt.Printf("Messages to send again: %d. A running worker sends them, or else `worker once`.\n", messages)
	return nil
}

// warnOfSharedURLs refuses nothing: one service may really listen for several regions.
func warnOfSharedURLs(endpoints []notify.Endpoint) {
	for _, regions := range notify.SharingURL(endpoints) {
		fmt.Fprintf(os.Stderr, "Warning: regions %s share the same URL. If that is a mistake, import the right one, "+
			"and run `worker resend --region` for a region whose messages went astray.\n", strings.Join(postgres.Texts(regions), ", "))
	}
}
