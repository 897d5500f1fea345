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
	cli.Confirmation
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
		file, err := p.register.File(ctx, person)
		if err != nil {
			return err
		}
		err = c.Confirm(ctx, "This person, of %s, will be able to decide for %d more days. A window cannot be taken back.", person.Region.Name(), c.Days)
		if err != nil {
			return err
		}
		if err := p.log.RecordAbout(ctx, fmt.Sprintf("window grant, %d days: %s", c.Days, withoutCodes(reason)), p.id); err != nil {
			return err
		}
		window, err := p.register.Grant(ctx, person, c.Days)
		if err != nil {
			return err
		}
		if earlier := file.Access(consent.ViaCard); earlier.State == consent.Open && earlier.Window.Closes.After(window.Closes) {
			window = earlier.Window
		}
		fmt.Printf("This person can decide from now until the end of %s, online or at a counter. Their old documents wait until then.\n", window.LastDay())
		return nil
	})
}

// codeLike has the shapes of an STP code, a fiscal code and a provisional one.
var codeLike = regexp.MustCompile(`(?i)STP\d{13}|[A-Z]{6}[\dL-V]{2}[A-Z][\dL-V]{2}[A-Z][\dL-V]{3}[A-Z]|\b\d{11}\b`)

// withoutCodes suits a text to the access log, which holds a citizen only as a pseudonym.
func withoutCodes(text string) string { return codeLike.ReplaceAllString(text, "(the code)") }
