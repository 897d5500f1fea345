package cli

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"pregresso/shared/audit"
	"pregresso/shared/postgres"
)

// chosen is the command that is yet to be recorded in the access log.
type chosen struct {
	name     string
	optional bool
}

// AfterApply notes the command for [Core.Record]: its name, and never its arguments, which may
// name a person. The tag audit:"-" exempts a server. The tag audit:"try" is for a command that
// must work even when the log cannot be written.
func (c *Core) AfterApply(parsed *kong.Context) error {
	node := parsed.Selected()
	if node == nil || node.Tag.Get("audit") == "-" {
		return nil
	}
	c.chosen = &chosen{optional: node.Tag.Get("audit") == "try"}
	for ; node != nil; node = node.Parent {
		c.chosen.name = strings.TrimSpace(node.Name + " " + c.chosen.name)
	}
	return nil
}

// Record writes the running command to the access log, once. [Core.Open] calls it, so no command
// can reach the data unrecorded, or with the wrong secret.
func (c *Core) Record(ctx context.Context, db *postgres.DB) error {
	if err := c.presentSecret(ctx, db); err != nil {
		return err
	}
	command := c.chosen
	if command == nil {
		return nil
	}
	c.chosen = nil
	if !command.optional {
		db.RequirePrimary()
	}
	// With its synchronous standby gone, the server would keep the command waiting without a word.
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	ring, err := c.Ring()
	if err == nil {
		err = audit.New(db, ring).RecordCommand(ctx, command.name)
	}
	if err != nil && command.optional {
		fmt.Fprintln(os.Stderr, "This command is not in the access log:", postgres.Scrub(err))
		return nil
	}
	return err
}
