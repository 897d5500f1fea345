package main

import "pregresso/portal/internal/periods"

type periodCommand struct {
	Add     periods.Add     `cmd:"" help:"Schedule a period in which everyone may decide. Periods cannot overlap."`
	Set     periods.Set     `cmd:"" help:"Correct a period. Its dates can be changed until someone decides in it."`
	Remove  periods.Remove  `cmd:"" help:"Delete a period in which nobody has decided."`
	Extend  periods.Extend  `cmd:"" help:"Move the end of a period that is not sealed to a later time."`
	End     periods.End     `cmd:"" help:"End an open period now, ahead of its deadline. The worker then seals it, for good."`
	Hold    periods.Hold    `cmd:"" help:"Keep a period from being sealed, so that it can still be extended after its end."`
	Release periods.Release `cmd:"" help:"Let a held period be sealed."`
	List    periods.List    `cmd:"" help:"List the periods, their state and any hold."`
}
