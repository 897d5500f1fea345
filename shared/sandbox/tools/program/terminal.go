package program

import (
	"bytes"
	"context"

	"github.com/creack/pty"
)

// RunAtTerminal is like [Program.Run], with a terminal for input at which someone has typed a line.
func (p Program) RunAtTerminal(ctx context.Context, typed string, args ...string) Result {
	keyboard, terminal, err := pty.Open()
	if err != nil {
		return Result{err.Error(), -1}
	}
	defer keyboard.Close()
	defer terminal.Close()
	if _, err := keyboard.WriteString(typed + "\n"); err != nil {
		return Result{err.Error(), -1}
	}
	var output bytes.Buffer
	cmd := p.command(ctx, &output, args)
	cmd.Stdin = terminal
	if err := cmd.Run(); cmd.ProcessState == nil {
		return Result{err.Error(), -1}
	}
	return Result{output.String(), cmd.ProcessState.ExitCode()}
}
