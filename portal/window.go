package main

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/people"
)

type windowCommand struct {
	Grant windowGrantCommand `cmd:"" help:"Let one person who was wrongly shut out decide, by any access path."`
}

// maxReason leaves room for the command's name in an entry of the access log.
const maxReason = 160

type windowGrantCommand struct {
	personArgument
	Days   int    `required:"" placeholder:"N" help:"The rest of today and this many more days, from 1 to 90."`
	Reason string `required:"" placeholder:"TEXT" help:"Why, for the access log, in up to 160 characters. Name nobody: give a case number."`
}

func (c *windowGrantCommand) Run(ctx context.Context, core *cli.Core) error {
	reason := strings.Join(strings.Fields(c.Reason), " ")
	if length := utf8.RuneCountInString(reason); length == 0 || length > maxReason {
		return cli.BadSetting("--reason", fmt.Errorf("needs 1 to %d characters, and has %d", maxReason, length))
	}
	if c.Days < 1 || c.Days > consent.MaxGrantDays {
		return cli.BadSetting("--days", consent.ErrGrantDays)
	}
	return c.open(ctx, core, func(p aboutPerson) error {
		person, err := people.Find(ctx, p.registry, p.id)
		if err != nil {
			return err
		}
		if person.Region == "" {
			return consent.ErrNoRegion
		}
		for _, code := range person.Codes() { // The log holds a citizen only as a pseudonym.
			reason = regexp.MustCompile("(?i)"+string(code)).ReplaceAllString(reason, "(the code)")
		}
		if err := p.log.RecordAbout(ctx, fmt.Sprintf("window grant, %d days: %s", c.Days, reason), p.id); err != nil {
			return err
		}
		window, err := p.register.Grant(ctx, person, c.Days)
		if err != nil {
			return err
		}
		fmt.Printf("This person can decide from now until the end of %s, online or at a counter. Their old documents wait until then.\n", window.LastDay())
		return nil
	})
}
