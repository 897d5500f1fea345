package main

import (
	"context"
	"errors"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
)

type secretCommand struct {
	Adopt secretAdoptCommand `cmd:"" help:"Make PREGRESSO_SECRET the database's secret, without the one in use. Says what that costs, and needs --yes."`
}

type secretAdoptCommand struct {
	Yes bool `help:"Go ahead."`
}

const costOfALostSecret = `Decisions, receipts and published block lists do not depend on the secret. Without the earlier one:
  - No imported card or STP code signs in until you import the full people file again.
  - Everyone who is signed in must sign in again.
  - Earlier entries of the access log cannot be verified, nor earlier SPID and CIE records read.
  - Unless PREGRESSO_SIGNING_KEY is set, the regions need the new 'worker blocklist public-key'.
If the earlier secret turns up, add it to PREGRESSO_OLD_SECRETS.`

func (c secretAdoptCommand) Run(ctx context.Context, core *cli.Core) error {
	if _, err := core.Ring(); err != nil {
		return err
	}
	db, err := core.OpenUnchecked(ctx, postgres.Options{})
	if err != nil {
		return err
	}
	defer db.Close()
	if err := db.CheckSchema(ctx); err != nil {
		return err
	}
	if core.CheckSecret(ctx, db) != nil {
		fmt.Println(costOfALostSecret)
	}
	if !c.Yes {
		return errors.New("nothing was changed: add --yes to go ahead")
	}
	if err := core.AdoptSecret(ctx, db); err != nil {
		return fmt.Errorf("adopt the secret: %w", err)
	}
	fmt.Println("The database now uses this secret. Restart every portal and worker with it.")
	return core.Record(ctx, db)
}
