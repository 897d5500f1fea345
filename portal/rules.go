package main

import (
	"context"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/postgres"
)

type rulesCommand struct {
	Enable  rulesEnableCommand  `cmd:"" help:"Turn on a kind of personal window. Both are off at first."`
	Disable rulesDisableCommand `cmd:"" help:"Turn off a kind of personal window. Those that hold a decision run to their end."`
	List    rulesListCommand    `cmd:"" help:"Show which personal windows are on."`
}

type ruleArgument struct {
	Rule string `arg:"" enum:"new-adults,reactivated" help:"One of: ${enum}."`
}

func (a ruleArgument) kind() consent.Kind {
	return map[string]consent.Kind{"new-adults": consent.NewAdult, "reactivated": consent.Reactivated}[a.Rule]
}

type rulesEnableCommand struct{ ruleArgument }

func (c rulesEnableCommand) Run(ctx context.Context, core *cli.Core) error {
	return changeRules(ctx, core, func(register *consent.Register) error { return register.SetRule(ctx, c.kind(), true) })
}

type rulesDisableCommand struct {
	ruleArgument
	cli.Confirmation
}

func (c rulesDisableCommand) Run(ctx context.Context, core *cli.Core) error {
	return changeRules(ctx, core, func(register *consent.Register) error {
		err := c.Confirm(ctx, "Whoever has a %s window and has not decided in it will lose it. "+
			"After a sealed period, the gate then lets their old documents in, which cannot be undone.", c.Rule)
		if err != nil {
			return err
		}
		return register.SetRule(ctx, c.kind(), false)
	})
}

type rulesListCommand struct{}

func (rulesListCommand) Run(ctx context.Context, core *cli.Core) error {
	return changeRules(ctx, core, func(*consent.Register) error { return nil })
}

// changeRules applies a change, and lists the rules that result.
func changeRules(ctx context.Context, core *cli.Core, change func(*consent.Register) error) error {
	return withDatabase(ctx, core, func(db *postgres.DB) error {
		register := consent.NewRegister(db, nil)
		if err := change(register); err != nil {
			return err
		}
		calendar, err := register.Calendar(ctx)
		if err != nil {
			return err
		}
		state := map[bool]string{true: "on ", false: "off"}
		fmt.Println("new-adults  ", state[calendar.Rules.NewAdults], " 30 days from the 18th birthday, by any access path")
		fmt.Println("reactivated ", state[calendar.Rules.Reactivated], " 30 days from the return of cover, at a counter, for those who never decided")
		return nil
	})
}
