package world

import (
	"context"

	"pregresso/shared/sandbox/tools/program"
)

// RunAtTerminal runs a command for an administrator who answers its question with typed.
func (w *World) RunAtTerminal(ctx context.Context, typed string, line ...string) program.Result {
	p, args := w.split(line)
	return p.RunAtTerminal(ctx, typed, args...)
}
