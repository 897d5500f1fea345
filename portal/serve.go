package main

import (
	"context"

	"pregresso/portal/internal/server"
	"pregresso/shared/cli"
)

type serveCommand struct{ server.Server }

func (c *serveCommand) Run(ctx context.Context, core *cli.Core) error { return c.Serve(ctx, core) }
