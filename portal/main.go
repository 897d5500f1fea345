// Portal serves the pages where people oppose or revoke, and runs the commands that administer them.
package main

import (
	"context"

	"github.com/alecthomas/kong"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

type commands struct {
	cli.Core

	Migrate   migrateCommand   `cmd:"" audit:"try" help:"Create the database's tables, or bring them up to date."`
	Roles     rolesCommand     `cmd:"" help:"Print the SQL that creates the least-privilege database roles."`
	Doctor    doctorCommand    `cmd:"" audit:"try" help:"Check the installation, and say what to do about each finding. Exits with 1 if a receipt or the closing is in danger."`
	Import    importCommand    `cmd:"" help:"Load a file."`
	Period    periodCommand    `cmd:"" help:"Schedule and list the periods in which everyone may decide."`
	Window    windowCommand    `cmd:"" help:"Open a personal window."`
	People    peopleCommand    `cmd:"" help:"Find and mend the people whose record is in doubt."`
	Rules     rulesCommand     `cmd:"" help:"Turn the personal windows on or off."`
	Registry  registryCommand  `cmd:"" help:"Show or switch the registry of people that every program must use."`
	Secrets   secretCommand    `cmd:"" name:"secret" help:"Go on after the secret was lost."`
	Identity  identityCommand  `cmd:"" help:"Set up and check SPID, CIE and TS-CNS, and read the register of sign-ins."`
	Offices   officesCommand   `cmd:"" help:"List, disable and enable the offices that have a counter."`
	Operators operatorsCommand `cmd:"" help:"List, disable and enable operators and monitors."`
	Audit     auditCommand     `cmd:"" help:"Check or export the access log of staff and administrators."`
	Receipt   receiptCommand   `cmd:"" help:"Check a receipt's signature, or print the public keys. They need no database."`
	Serve     serveCommand     `cmd:"" audit:"-" help:"Serve the pages until SIGINT or SIGTERM."`
	Locales   localesCommand   `cmd:"" help:"Tools for translators. They need no database."`
}

func (c *commands) parser() *kong.Kong {
	return cli.Parser("portal", "Takes people's opposition to loading old documents into their health record.", c)
}

func main() {
	var grammar commands
	cli.Run(grammar.parser(), &grammar.Core)
}

// withDatabase lends a command the database, once the access log has recorded it.
func withDatabase(ctx context.Context, core *cli.Core, work func(*postgres.DB) error) error {
	db, err := core.Open(ctx, postgres.Options{})
	if err != nil {
		return err
	}
	defer db.Close()
	return work(db)
}

// withSecrets is [withDatabase] for a command that needs keys too.
func withSecrets(ctx context.Context, core *cli.Core, work func(*postgres.DB, secret.Ring) error) error {
	ring, err := core.Ring()
	if err != nil {
		return err
	}
	return withDatabase(ctx, core, func(db *postgres.DB) error { return work(db, ring) })
}
